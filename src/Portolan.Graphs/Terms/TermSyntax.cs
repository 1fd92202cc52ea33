using System.Buffers;
using System.Globalization;
using System.Text;

namespace Portolan.Graphs;

/// <summary>Single terms in N-Triples syntax.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TermSyntax
{
    private static readonly string Controls = string.Concat(
        Enumerable.Range(0, 0x20).Select(code => (char)code)
    );
    private static readonly SearchValues<char> IriEscapes = SearchValues.Create(Controls + " <>\"{}|^`\\");
    private static readonly SearchValues<char> StringEscapes = SearchValues.Create(Controls + "\"\\\u007f");

    /// <summary>Whether the IRI can stand between angle brackets as it is. Real endpoints hold some that cannot.</summary>
    public static bool IsWritableIri(ReadOnlySpan<char> iri) => !iri.ContainsAny(IriEscapes);

    /// <summary>Whether the text opens with a scheme, so that no base changes it.</summary>
    public static bool IsAbsoluteIri(ReadOnlySpan<char> iri)
    {
        var length = 0;
        while (
            length < iri.Length
            && (char.IsAsciiLetterOrDigit(iri[length]) || iri[length] is '+' or '-' or '.')
        )
        {
            length++;
        }

        return length > 0 && length < iri.Length && iri[length] == ':' && char.IsAsciiLetter(iri[0]);
    }

    public static string Write(Term term) =>
        term switch
        {
            { IsIri: true } => $"<{Escape(term.Value, IriEscapes, shortForms: false)}>",
            { IsBlank: true } => "_:" + term.Value,
            { IsTriple: true } => term.Value,
            { LanguageAndDirection: { } language } => $"{Quote(term.Value)}@{language}",
            { Datatype: { } datatype } => $"{Quote(term.Value)}^^{Write(Term.Iri(datatype))}",
            _ => Quote(term.Value),
        };

    public static string Quote(string text) => $"\"{EscapeString(text)}\"";

    /// <summary>Reads the quoted string that opens <paramref name="text"/>, in either kind of quote.</summary>
    /// <param name="length">How many characters it takes, quotes included.</param>
    /// <returns>The string, or null if it is not closed or has an unknown escape.</returns>
    public static string? Unquote(ReadOnlySpan<char> text, out int length)
    {
        var result = new StringBuilder();
        for (length = 1; length < text.Length; )
        {
            var next = text[length++];
            if (next == text[0])
            {
                return result.ToString();
            }

            if (next != '\\')
            {
                result.Append(next);
            }
            else if (!TryUnescape(text, ref length, result))
            {
                return null;
            }
        }

        return null;
    }

    internal static string EscapeString(string text) => Escape(text, StringEscapes, shortForms: true);

    /// <summary>The character that a backslash and this letter stand for, if they are an escape of their own.</summary>
    internal static char? Unescaped(char letter) =>
        letter switch
        {
            't' => '\t',
            'b' => '\b',
            'n' => '\n',
            'r' => '\r',
            'f' => '\f',
            '"' or '\'' or '\\' => letter,
            _ => null,
        };

    /// <summary>The IRI that stands between angle brackets, or null if it has an unknown escape.</summary>
    internal static string? UnescapeIri(ReadOnlySpan<char> text)
    {
        var result = new StringBuilder();
        var position = 0;
        while (position < text.Length)
        {
            var next = text[position++];
            if (next != '\\')
            {
                result.Append(next);
            }
            else if (text[position..] is not ['u' or 'U', ..] || !TryUnescape(text, ref position, result))
            {
                return null;
            }
        }

        return result.ToString();
    }

    private static bool TryUnescape(ReadOnlySpan<char> text, ref int position, StringBuilder result)
    {
        if (position == text.Length)
        {
            return false;
        }

        var letter = text[position++];
        if (Unescaped(letter) is { } character)
        {
            result.Append(character);
            return true;
        }

        var digits = letter == 'u' ? 4 : 8;
        if (letter is not ('u' or 'U') || position + digits > text.Length)
        {
            return false;
        }

        var hex = text.Slice(position, digits);
        if (
            !uint.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code)
            || code > 0x10FFFF
        )
        {
            return false;
        }

        result.Append(code <= char.MaxValue ? ((char)code).ToString() : char.ConvertFromUtf32((int)code));
        position += digits;
        return true;
    }

    private static string Escape(string text, SearchValues<char> special, bool shortForms)
    {
        if (!text.AsSpan().ContainsAny(special))
        {
            return text;
        }

        var result = new StringBuilder(text.Length + 8);
        foreach (var next in text)
        {
            if (!special.Contains(next))
            {
                result.Append(next);
            }
            else if (shortForms && "\t\n\r\"\\".IndexOf(next, StringComparison.Ordinal) is >= 0 and var index)
            {
                result.Append('\\').Append("tnr\"\\"[index]);
            }
            else
            {
                result.Append(CultureInfo.InvariantCulture, $"\\u{(int)next:X4}");
            }
        }

        return result.ToString();
    }
}
