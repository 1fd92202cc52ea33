using System.Globalization;

namespace Portolan.Testing;

/// <summary>
/// A generated store of any size, the same on every run: ten triples a resource, 60 classes of very different sizes, labels
/// from a vocabulary in which a few words are common, and hubs. The largest class holds a quarter of the resources, and the
/// largest hub is linked from a fifth.
/// </summary>
public sealed class LargeStore(int resources)
{
    public const int FullSize = 2_000_000;
    public const int Classes = 60;
    public const string Graph = "http://large.example/graph";
    public const string Schema = "http://large.example/schema/";

    private const string TypePredicate = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
    private const string LabelPredicate = "<http://www.w3.org/2000/01/rdf-schema#label>";
    private const string CommentPredicate = "<http://www.w3.org/2000/01/rdf-schema#comment>";
    private const string SynonymPredicate = "<http://www.w3.org/2004/02/skos/core#altLabel>";
    private const string IntegerType = "<http://www.w3.org/2001/XMLSchema#integer>";
    private const int Places = 100;
    private const int LinkPredicates = 40;
    private const int LinksPerResource = 5;
    private const int LinesPerFile = 1_000_000;

    private static readonly string[] Syllables =
    [
        .. from consonant in "bdfghklmnprstvz" from vowel in "aeiou" select $"{consonant}{vowel}",
    ];

    private static readonly string[] RealNames = ["Slavoj Žižek", "Immanuel Kant", "東京大学", "Kurt Gödel"];
    private static readonly double[] ClassShares = CumulativeZipf(Classes, exponent: 1.1);
    private static readonly double[] PlaceShares = CumulativeZipf(Places, exponent: 1.02);

    /// <summary>The place that most resources are located in.</summary>
    public static string Hub => Resource(0);

    public static string LargestClass => Class(0);

    /// <summary>A resource that is located in the <see cref="Hub"/>, and that nothing links to.</summary>
    public string Leaf => Resource(resources - 1);

    public static string Resource(int number) => $"http://large.example/resource/{number}";

    public static string Class(int number) => $"{Schema}Class{number}";

    /// <summary>A word of the labels. Those of a low rank are the common ones.</summary>
    public static string Word(int rank)
    {
        var word = "";
        for (var rest = (rank * 7) + Syllables.Length; rest > 0; rest /= Syllables.Length)
        {
            word += Syllables[rest % Syllables.Length];
        }

        return word;
    }

    /// <summary>The store as N-Triples.</summary>
    public IEnumerable<string> Lines()
    {
        var random = new Random(17);
        var classOf = new int[resources];
        var members = Enumerable.Range(0, Classes).Select(_ => new List<int>()).ToArray();
        for (var number = 0; number < resources - 1; number++)
        {
            // The first resources give each class a member, however small the store.
            classOf[number] = number < Classes ? number : Draw(ClassShares, random);
            members[classOf[number]].Add(number);
        }

        for (var number = 0; number < resources; number++)
        {
            var statements = Attributes(number, classOf[number], random)
                .Concat(Links(classOf[number], members, random));
            foreach (var statement in statements.Distinct())
            {
                yield return $"<{Resource(number)}> {statement} .";
            }
        }
    }

    /// <summary>Writes files for a bulk loader.</summary>
    public void WriteTo(string folder)
    {
        foreach (var (index, lines) in Lines().Chunk(LinesPerFile).Index())
        {
            File.WriteAllLines(Path.Combine(folder, $"large-{index:00}.nt"), lines);
        }
    }

    private static IEnumerable<string> Links(int type, List<int>[] members, Random random)
    {
        for (var link = 0; link < LinksPerResource; link++)
        {
            var predicate = ((type * 3) + link) % LinkPredicates;
            var targets = members[((predicate * 7) + random.Next(2)) % Classes];
            var target = targets[(int)(targets.Count * Math.Pow(random.NextDouble(), 3))];
            yield return $"<{Schema}link{predicate}> <{Resource(target)}>";
        }
    }

    private static double[] CumulativeZipf(int count, double exponent)
    {
        double[] weights = [.. Enumerable.Range(1, count).Select(rank => Math.Pow(rank, -exponent))];
        return [.. weights.Select((_, index) => weights[..(index + 1)].Sum() / weights.Sum())];
    }

    private static int Draw(double[] shares, Random random)
    {
        var drawn = random.NextDouble();
        return shares.Count(share => share < drawn);
    }

    private IEnumerable<string> Attributes(int number, int type, Random random)
    {
        var isLeaf = number == resources - 1;
        var label = RealNames.ElementAtOrDefault(number - Places) ?? Name(random.Next(2, 4), random);
        yield return $"{TypePredicate} <{Class(type)}>";
        yield return $"{LabelPredicate} \"{label}\"@en";
        yield return $"<{Schema}locatedIn> <{(isLeaf ? Hub : Resource(Draw(PlaceShares, random)))}>";
        yield return $"<{Schema}year> \"{random.Next(1800, 2025)}\"^^{IntegerType}";
        if (number % 10 == 0)
        {
            yield return $"{SynonymPredicate} \"{Name(2, random)}\"@en";
        }

        if (number % 10 < 3)
        {
            yield return $"{CommentPredicate} \"{Name(5, random)}.\"@en";
        }

        if (number % 10 >= 4)
        {
            yield return $"<{Schema}status> \"status {random.Next(8)}\"";
        }
    }

    private string Name(int words, Random random)
    {
        var vocabulary = Math.Max(100, resources / 4);
        var ranks = Enumerable
            .Range(0, words)
            .Select(_ => (int)Math.Pow(vocabulary, Math.Sqrt(random.NextDouble())));
        return CultureInfo.InvariantCulture.TextInfo.ToTitleCase(string.Join(' ', ranks.Select(Word)));
    }
}
