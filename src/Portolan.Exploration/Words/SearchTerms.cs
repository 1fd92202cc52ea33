using System.Text.RegularExpressions;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Words;

/// <param name="Text">As the user typed it, without quotes.</param>
/// <param name="Ignored">Whether it is a stop word, which matches nothing and does not count as a term.</param>
internal sealed record SearchTerm(string Text, bool Ignored);

/// <summary>The words and phrases that a user cares about, and the test of which of them a text holds.</summary>
internal sealed partial class SearchTerms
{
    private readonly Dictionary<Language, ILookup<string, (int Term, List<string> Stems)>> _byFirstStem = [];

    /// <param name="texts">Words apart by spaces or commas, and phrases in double quotes.</param>
    /// <param name="languages">Best first. The first decides the stop words, and how text without a language is read.</param>
    public SearchTerms(IEnumerable<string> texts, IReadOnlyList<string> languages, bool keepStopWords = false)
    {
        Languages = languages;
        Language = Language.Of(languages is [var first, ..] ? first : "en");
        All =
        [
            .. texts
                .SelectMany(text => WordOrPhrase().Matches(text))
                .Select(match =>
                    (Text: match.Groups["text"].Value.Trim(), Quoted: match.Value.StartsWith('"'))
                )
                .Select(typed => new SearchTerm(
                    typed.Text,
                    !keepStopWords && !typed.Quoted && Language.IsStopWord(typed.Text)
                ))
                .Where(term => Language.Stems(term.Text).Count > 0)
                .DistinctBy(term => (string.Join(' ', Language.Stems(term.Text)), term.Ignored)),
        ];
        Count = All.Count(term => !term.Ignored);
    }

    public static Parameter<string> Parameter { get; } =
        Operations.Parameter.Text(
            "terms",
            "Words to look for in the text of nodes. Put a phrase in double quotes."
        ) with
        {
            Repeats = true,
        };

    public IReadOnlyList<SearchTerm> All { get; }

    /// <summary>How many terms can match: |T| in the thesis.</summary>
    public int Count { get; }

    public IReadOnlyList<string> Languages { get; }

    public Language Language { get; }

    /// <summary>The terms of a request, or null if it gives none.</summary>
    public static SearchTerms? Of(Arguments arguments, bool keepStopWords = false)
    {
        var texts = arguments.All(Parameter);
        if (texts.All(string.IsNullOrWhiteSpace))
        {
            return null;
        }

        return new SearchTerms(texts, CommonParameters.LanguagesOf(arguments), keepStopWords);
    }

    /// <summary>For each term that can match, the letters with which the inflected forms of each of its words start.</summary>
    public string[][] WordStarts() =>
        [
            .. All.Where(term => !term.Ignored)
                .Select(term => Letters().Matches(Accents.Fold(term.Text).ToLowerInvariant()))
                .Where(words => words.Count > 0)
                .Select(words => words.Select(word => StartOf(word.Value)).ToArray()),
        ];

    /// <summary>The positions in <see cref="All"/> of the terms that the literal holds, once for each occurrence.</summary>
    public IEnumerable<int> In(Term literal)
    {
        var language = literal.Language is { } tag ? Language.Of(tag) : Language;
        var candidates = StemsIn(language);
        var stems = language.Stems(literal.Value);
        for (var start = 0; start < stems.Count; start++)
        {
            foreach (var (term, wanted) in candidates[stems[start]])
            {
                if (stems.Skip(start).Take(wanted.Count).SequenceEqual(wanted))
                {
                    yield return term;
                }
            }
        }
    }

    /// <summary>Each language stems a name in its own way, so the terms are read in the language of the text.</summary>
    private ILookup<string, (int Term, List<string> Stems)> StemsIn(Language language)
    {
        if (!_byFirstStem.TryGetValue(language, out var lookup))
        {
            lookup = All.Select(
                    (term, index) => (Term: index, Stems: term.Ignored ? [] : language.Stems(term.Text))
                )
                .Where(term => term.Stems.Count > 0)
                .ToLookup(term => term.Stems[0]);
            _byFirstStem[language] = lookup;
        }

        return lookup;
    }

    /// <summary>A stemmer adds or changes a last vowel, as in "hoping" and "cities", so that is not relied on.</summary>
    private string StartOf(string word)
    {
        var stem = Language.Stems(word).FirstOrDefault(word);
        var start = word[..Math.Max(1, word.AsSpan().CommonPrefixLength(stem))];
        return start is [_, _, .., 'e' or 'i' or 'y'] ? start[..^1] : start;
    }

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Letters();

    [GeneratedRegex(
        """
            "(?<text>[^"]*)"?|(?<text>[^\s,;"]+)
            """
    )]
    private static partial Regex WordOrPhrase();
}
