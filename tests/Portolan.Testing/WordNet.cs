using System.Globalization;
using Portolan.Graphs;

namespace Portolan.Testing;

/// <summary>
/// Princeton's WordNet 3.0 as RDF: a node for each synset, typed by its part of speech, with its words as labels, its gloss
/// as a comment, and a predicate for each kind of pointer that is not the inverse of another.
/// </summary>
public static class WordNet
{
    public const string Graph = "urn:test:wordnet";
    public const string Synsets = "http://wordnet.example/synset/";
    public const string Vocabulary = "http://wordnet.example/vocabulary/";

    public const string Dog = Synsets + "02084071-n";
    public const string Cat = Synsets + "02121620-n";
    public const string Entity = Synsets + "00001740-n";
    public const string Noun = Vocabulary + "Noun";
    public const string Hypernym = Vocabulary + "hypernym";
    public const int Nouns = 82_115;

    private static readonly (string File, string Class)[] Parts =
    [
        ("noun", "Noun"),
        ("verb", "Verb"),
        ("adj", "Adjective"),
        ("adv", "Adverb"),
    ];

    private static readonly Dictionary<string, string> Pointers = new()
    {
        ["@"] = "hypernym",
        ["@i"] = "instanceOf",
        ["#m"] = "memberOf",
        ["#s"] = "substanceOf",
        ["#p"] = "partOf",
        ["!"] = "antonym",
        ["="] = "attribute",
        ["+"] = "derivation",
        [";c"] = "topic",
        [";r"] = "region",
        [";u"] = "usage",
        ["*"] = "entails",
        [">"] = "causes",
        ["^"] = "also",
        ["$"] = "verbGroup",
        ["&"] = "similar",
        ["<"] = "participle",
        ["\\"] = "pertainym",
    };

    /// <summary>Where Debian's wordnet-base puts the database, unless WordNet's own variable says otherwise.</summary>
    private static string Folder => Environment.GetEnvironmentVariable("WNSEARCHDIR") ?? "/usr/share/wordnet";

    /// <summary>The graph as lines of N-Triples, without repeats.</summary>
    public static IEnumerable<string> Triples() =>
        from part in Parts
        from line in File.ReadLines(Path.Combine(Folder, $"data.{part.File}"))
        where !line.StartsWith(' ')
        from triple in Describe(line, part.Class).Distinct()
        select triple;

    // A line of wndb(5): offset, file, part of speech, count, (word, id)..., count, (symbol, offset, part, words)... | gloss
    private static IEnumerable<string> Describe(string line, string type)
    {
        var bar = line.IndexOf('|', StringComparison.Ordinal);
        var fields = line[..bar].Split(' ');
        var subject = Synset(fields[0], fields[2]);
        yield return $"{subject} <{Rdf.Namespace}type> <{Vocabulary}{type}> .";
        yield return $"{subject} <{Rdfs.Namespace}comment> {TermSyntax.Quote(line[(bar + 1)..].Trim())}@en .";

        var words = Convert.ToInt32(fields[3], 16);
        foreach (var word in fields.Skip(4).Chunk(2).Take(words))
        {
            // An adjective may end in a marker of its position, such as "(p)".
            yield return $"{subject} <{Rdfs.Namespace}label> {TermSyntax.Quote(word[0].Split('(')[0].Replace('_', ' '))}@en .";
        }

        var pointers = int.Parse(fields[4 + (2 * words)], CultureInfo.InvariantCulture);
        foreach (var pointer in fields.Skip(5 + (2 * words)).Chunk(4).Take(pointers))
        {
            if (Pointers.TryGetValue(pointer[0], out var predicate))
            {
                yield return $"{subject} <{Vocabulary}{predicate}> {Synset(pointer[1], pointer[2])} .";
            }
        }
    }

    private static string Synset(string offset, string part) =>
        $"<{Synsets}{offset}-{(part == "s" ? "a" : part)}>";
}
