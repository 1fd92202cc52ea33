using System.Globalization;
using System.Text;

namespace Portolan.Sources.Catalog.Index;

/// <param name="IsSpaceless">Whether it is one or two characters of a script that puts no spaces between its words.</param>
internal readonly record struct LabelWord(string Text, bool IsSpaceless);

/// <summary>Cuts folded text into the words of the index. Scripts without spaces are cut into overlapping pairs.</summary>
internal static class LabelWords
{
    private const int LongestWord = 64;

    /// <summary>The words of a label. Single spaceless characters are among them, so that one character finds it.</summary>
    public static IEnumerable<LabelWord> OfLabel(string folded) => Cut(folded, withSingles: true);

    public static IEnumerable<LabelWord> OfQuery(string folded) => Cut(folded, withSingles: false).Distinct();

    private static IEnumerable<LabelWord> Cut(string folded, bool withSingles)
    {
        foreach (var run in Runs(folded))
        {
            if (!run.IsSpaceless)
            {
                yield return new LabelWord(Start(run.Text, LongestWord), IsSpaceless: false);
                continue;
            }

            string[] characters = [.. run.Text.EnumerateRunes().Select(rune => rune.ToString())];
            var pairs = characters.Zip(characters.Skip(1), string.Concat);
            var singles = withSingles || characters.Length == 1 ? characters : [];
            foreach (var text in pairs.Concat(singles))
            {
                yield return new LabelWord(text, IsSpaceless: true);
            }
        }
    }

    /// <summary>At most so many UTF-16 units of a word, without half of a surrogate pair at the end.</summary>
    private static string Start(string word, int length)
    {
        if (word.Length <= length)
        {
            return word;
        }

        return word[..(char.IsHighSurrogate(word[length - 1]) ? length - 1 : length)];
    }

    private static List<LabelWord> Runs(string text)
    {
        var runs = new List<LabelWord>();
        var start = 0;
        var position = 0;
        var isSpaceless = false;
        foreach (var rune in text.EnumerateRunes())
        {
            if (!IsInWord(rune))
            {
                EndRun();
                start = position + rune.Utf16SequenceLength;
            }
            else if (IsSpaceless(rune) != isSpaceless)
            {
                EndRun();
                start = position;
                isSpaceless = !isSpaceless;
            }

            position += rune.Utf16SequenceLength;
        }

        EndRun();
        return runs;

        void EndRun()
        {
            if (position > start)
            {
                runs.Add(new LabelWord(text[start..position], isSpaceless));
            }
        }
    }

    private static bool IsInWord(Rune rune) =>
        Rune.IsLetterOrDigit(rune)
        || Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.SpacingCombiningMark;

    private static bool IsSpaceless(Rune rune) =>
        rune.Value switch
        {
            >= 0x0E00 and <= 0x109F => true, // Thai, Lao, Tibetan and Myanmar
            >= 0x1780 and <= 0x17FF => true, // Khmer
            >= 0x2E80 and <= 0x9FFF => true, // Kana and Han
            >= 0xAC00 and <= 0xD7AF => true, // Hangul, whose compounds have no spaces
            >= 0xF900 and <= 0xFAFF => true, // Compatibility Han
            >= 0xFF66 and <= 0xFF9F => true, // Half-width kana
            >= 0x20000 and <= 0x3FFFF => true, // Rare Han
            _ => false,
        };
}
