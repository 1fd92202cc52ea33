using System.Text;
using Lucene.Net.Analysis.Miscellaneous;

namespace Portolan.Exploration.Words;

internal static class Accents
{
    // Letters of Greek and Cyrillic that people type without their marks, and what they type. Lucene folds only Latin.
    private const string Marked = "άέήίόύώϊϋΐΰςΆΈΉΊΌΎΏΪΫёЁ";
    private const string Unmarked = "αεηιουωιυιυσΑΕΗΙΟΥΩΙΥеЕ";

    // The accented small letters of Europe's alphabets, by what they fold to.
    private static readonly ILookup<string, char> Accented = Enumerable
        .Range('\u00DF', '\u017E' - '\u00DF' + 1)
        .Select(code => (char)code)
        .Concat("șț" + Marked)
        .Where(char.IsLower)
        .ToLookup(letter => Fold(letter.ToString()));

    /// <summary>The text without its accents, composed or not, and without the vowel marks of Hebrew and Arabic.</summary>
    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        char[] letters = [.. text.Where(next => !IsCombining(next) && !IsVowelMark(next)).Select(Unmark)];

        // Lucene writes up to four characters for one.
        var folded = new char[4 * letters.Length];
        return new string(folded, 0, ASCIIFoldingFilter.FoldToASCII(letters, 0, folded, 0, letters.Length));
    }

    public static bool IsCombining(char character) => character is >= '\u0300' and <= '\u036F';

    /// <summary>A regular expression, as SPARQL has them, for a folded word in lower case with or without accents.</summary>
    /// <remarks>It has no character classes, since Virtuoso may match the bytes of UTF-8 one by one.</remarks>
    public static string Pattern(string word)
    {
        var pattern = new StringBuilder();
        for (var i = 0; i < word.Length; i++)
        {
            var isLigature = i + 1 < word.Length && Accented.Contains(word.Substring(i, 2));
            if (isLigature)
            {
                var ligatures = string.Join('|', Accented[word.Substring(i, 2)]);
                pattern.Append('(').Append(Pattern(word[i])).Append(Pattern(word[i + 1]));
                pattern.Append('|').Append(ligatures).Append(')');
                i++;
            }
            else
            {
                pattern.Append(Pattern(word[i]));
            }
        }

        return pattern.ToString();
    }

    private static bool IsVowelMark(char character)
    {
        var isHebrew = character is (>= '\u05B0' and <= '\u05BD') or '\u05C1' or '\u05C2';
        var isArabic = character is >= '\u064B' and <= '\u0652';
        return isHebrew || isArabic;
    }

    private static char Unmark(char letter)
    {
        var position = Marked.IndexOf(letter, StringComparison.Ordinal);
        return position < 0 ? letter : Unmarked[position];
    }

    private static string Pattern(char letter)
    {
        if (Accented.Contains(letter.ToString()))
        {
            return $"({letter}|{string.Join('|', Accented[letter.ToString()])})";
        }

        return @"\.?*+{}()[]|^$".Contains(letter, StringComparison.Ordinal)
            ? $@"\{letter}"
            : letter.ToString();
    }
}
