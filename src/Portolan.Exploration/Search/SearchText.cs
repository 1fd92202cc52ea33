using Portolan.Exploration.Words;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Search;

/// <summary>What a user typed, and how well a label fits it. Case and accents never matter.</summary>
internal sealed class SearchText
{
    private const int MostTypos = 2;

    // The start of a longer word is within one typo of too many others.
    private const int ShortestMistypedPrefix = 5;

    private readonly string _plain;

    public SearchText(string typed)
    {
        Typed = typed.Trim();
        TypedWords = [.. Split(Typed).Select(WithoutComma).Distinct()];
        PlainWords = Array.ConvertAll(TypedWords, Plain);
        _plain = Plain(Typed);
    }

    public string Typed { get; }

    public string[] TypedWords { get; }

    public string[] PlainWords { get; }

    /// <summary>The text without accents, in lower case, with one space between its words.</summary>
    public static string Plain(string text) => string.Join(' ', Split(Accents.Fold(text).ToLowerInvariant()));

    /// <returns>Null unless the label holds every word.</returns>
    public LabelFit? FitOf(string label)
    {
        var folded = Accents.Fold(label).ToLowerInvariant();
        if (!Array.TrueForAll(PlainWords, folded.Contains))
        {
            return null;
        }

        return Plain(folded) == _plain ? LabelFit.Exact : PlainWords.Max(word => FitOfWord(word, folded));
    }

    /// <summary>The fewest typos with which the label holds every word, or null if that takes too many.</summary>
    public int? TyposIn(string label)
    {
        var plain = Plain(label);
        string[] words =
        [
            .. plain.Split(' '),
            .. plain.Split(['-', '/', '(', ')', ',', '.', '"', '\'', ' ']),
        ];
        var typos = 0;
        foreach (var wanted in PlainWords.Where(word => !plain.Contains(word, StringComparison.Ordinal)))
        {
            var allowed = Math.Min(Speller.AllowedTypos(wanted), MostTypos - typos);
            var fewest = words.Min(word => TyposBetween(wanted, word, allowed));
            if (fewest > allowed)
            {
                return null;
            }

            typos += fewest;
        }

        return typos;
    }

    private static string[] Split(string text)
    {
        var words = text.Replace('_', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0 ? words : [text];
    }

    private static string WithoutComma(string word) => word is [_, .., ',' or ';'] ? word[..^1] : word;

    private static int TyposBetween(string wanted, string word, int allowed)
    {
        var isSimilarInLength = Math.Abs(word.Length - wanted.Length) <= allowed;
        var asWhole = isSimilarInLength ? Speller.Distance(wanted, word) : int.MaxValue;
        var mayBePrefix = wanted.Length >= ShortestMistypedPrefix && word.Length > wanted.Length;
        if (asWhole > 1 && mayBePrefix && Speller.Distance(wanted, word[..wanted.Length]) == 1)
        {
            return 1;
        }

        return asWhole;
    }

    private static LabelFit FitOfWord(string word, string label)
    {
        var best = LabelFit.Inside;
        var start = label.IndexOf(word, StringComparison.Ordinal);
        while (start >= 0 && start < label.Length)
        {
            if (start == 0 || !char.IsLetterOrDigit(label[start - 1]))
            {
                var end = start + word.Length;
                if (end == label.Length || !char.IsLetterOrDigit(label[end]))
                {
                    return LabelFit.Words;
                }

                best = LabelFit.Prefixes;
            }

            start = label.IndexOf(word, start + 1, StringComparison.Ordinal);
        }

        return best;
    }
}
