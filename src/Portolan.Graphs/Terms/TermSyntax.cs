using System.Buffers;
using System.Globalization;
using System.Text;

namespace Portolan.Graphs;

/// <summary>Single terms in N-Triples syntax.</summary>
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

    public static string Quote(string text) => $"\"{Escape(text, StringEscapes, shortForms: true)}\"";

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

    private static bool TryUnescape(ReadOnlySpan<char> text, ref int position, StringBuilder result)
    {
        var letter = position < text.Length ? text[position++] : '\0';
        if ("tbnrf\"'\\".IndexOf(letter, StringComparison.Ordinal) is >= 0 and var index)
        {
            result.Append("\t\b\n\r\f\"'\\"[index]);
            return true;
        }

        var digits = letter switch
        {
            'u' => 4,
            'U' => 8,
            _ => 0,
        };
        if (
            position + digits > text.Length
            || !uint.TryParse(
                text.Slice(position, digits),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var code
            )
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
