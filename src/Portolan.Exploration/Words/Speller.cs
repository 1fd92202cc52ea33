using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Exploration.Words;

/// <summary>Suggests spellings from the words of the text that a search has read, so that a suggestion leads somewhere.</summary>
internal sealed partial class Speller
{
    private readonly Dictionary<string, int> _frequencies = [];
    private readonly Budget _budget;

    public Speller(IEnumerable<string> texts, Budget budget)
    {
        _budget = budget;
        foreach (var text in texts.Select(text => text.ToLowerInvariant()))
        {
            foreach (var match in Word().EnumerateMatches(text))
            {
                var word = text.Substring(match.Index, match.Length);
                _frequencies[word] = _frequencies.GetValueOrDefault(word) + 1;
            }
        }
    }

    /// <summary>The term with each unknown word replaced by the nearest known one, or null if that changes nothing.</summary>
    public string? Suggest(string term)
    {
        var typed = term.ToLowerInvariant();
        var mended = Word()
            .Replace(typed, word => _frequencies.ContainsKey(word.Value) ? word.Value : Nearest(word.Value));
        return mended == typed ? null : mended;
    }

    /// <summary>In a short word, one edit makes another word altogether.</summary>
    public static int AllowedTypos(string word) =>
        word.Length switch
        {
            < 3 => 0,
            < 6 => 1,
            _ => 2,
        };

    /// <summary>
    /// The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.
    /// </summary>
    public static int Distance(string left, string right)
    {
        var older = new int[right.Length + 1];
        var above = new int[right.Length + 1];
        var row = Enumerable.Range(0, right.Length + 1).ToArray();
        for (var i = 1; i <= left.Length; i++)
        {
            (older, above, row) = (above, row, older);
            row[0] = i;
            for (var j = 1; j <= right.Length; j++)
            {
                var replacing = left[i - 1] == right[j - 1] ? above[j - 1] : above[j - 1] + 1;
                var insertingOrDeleting = Math.Min(above[j], row[j - 1]) + 1;
                row[j] = Math.Min(replacing, insertingOrDeleting);
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[^1];
    }

    private string Nearest(string word)
    {
        _budget.Token.ThrowIfCancellationRequested();

        var allowed = AllowedTypos(word);
        var plain = Accents.Fold(word);
        return _frequencies
            .Keys.Where(known => Math.Abs(known.Length - word.Length) <= allowed)
            .Select(known => (Word: known, Distance: Distance(plain, Accents.Fold(known))))
            .Where(near => near.Distance <= allowed)
            .OrderBy(near => near.Distance)
            .ThenByDescending(near => _frequencies[near.Word])
            .ThenBy(near => near.Word, StringComparer.Ordinal)
            .Select(near => near.Word)
            .FirstOrDefault(word);
    }

    [GeneratedRegex(@"[\p{L}\p{M}]{1,64}")]
    private static partial Regex Word();
}
