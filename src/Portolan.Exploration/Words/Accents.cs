using System.Text;
using Lucene.Net.Analysis.Miscellaneous;

namespace Portolan.Exploration.Words;

internal static class Accents
{
    // The accented small letters of Europe's Latin alphabets, by what they fold to.
    private static readonly ILookup<string, char> Accented = Enumerable
        .Range('\u00DF', '\u017E' - '\u00DF' + 1)
        .Select(code => (char)code)
        .Concat("șț")
        .Where(char.IsLower)
        .ToLookup(letter => Fold(letter.ToString()));

    /// <summary>The text with plain Latin letters for accented ones, composed or not. Other scripts keep their letters.</summary>
    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        // Lucene writes up to four characters for one.
        char[] letters = [.. text.Where(next => !IsCombining(next))];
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
