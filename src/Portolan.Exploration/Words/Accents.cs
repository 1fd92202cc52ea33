using System.Text;
using Lucene.Net.Analysis.Miscellaneous;

namespace Portolan.Exploration.Words;

internal static class Accents
{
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
}
