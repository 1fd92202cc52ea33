namespace Portolan.Graphs;

/// <summary>Which characters the names of Turtle may hold: prefixes, local names and labels of blank nodes.</summary>
internal static class TurtleNames
{
    /// <summary>Whether the lexer takes the character into a name. It takes a few that the grammar does not.</summary>
    public static bool Continues(int next) =>
        char.IsAsciiLetterOrDigit((char)next)
        || next is '_' or '-' or 0xB7 or 0x1680
        || (next >= 0xC0 && !char.IsWhiteSpace((char)next));

    public static bool IsEscapable(int next) =>
        "_~.-!$&'()*+,;=/?#@%".Contains((char)next, StringComparison.Ordinal);

    public static bool IsPrefix(ReadOnlySpan<char> name) =>
        name.IsEmpty || (IsLetter(name[0]) && name[^1] != '.' && IsLabel(name));

    public static bool IsLabel(ReadOnlySpan<char> name) => IsLocalName(name) && !name.ContainsAny(":%\\");

    /// <param name="name">As it is written, with its backslashes.</param>
    public static bool IsLocalName(ReadOnlySpan<char> name)
    {
        if (name is [var first, ..] && IsOnlyInner(first))
        {
            return false;
        }

        for (var at = 0; at < name.Length; at++)
        {
            var next = name[at];
            if (next == '\\')
            {
                at++;
                continue;
            }

            var isAllowed = next == '%' ? OpensWithHexPair(name[(at + 1)..]) : IsInner(next);
            if (!isAllowed)
            {
                return false;
            }
        }

        return true;
    }

    private static bool OpensWithHexPair(ReadOnlySpan<char> text) =>
        text is [var high, var low, ..] && char.IsAsciiHexDigit(high) && char.IsAsciiHexDigit(low);

    private static bool IsInner(char next) =>
        IsLetter(next) || char.IsAsciiDigit(next) || next is '_' or ':' || IsOnlyInner(next);

    private static bool IsOnlyInner(char next) =>
        next is '-' or '.' or '\u00B7' or (>= '\u0300' and <= '\u036F') or '\u203F' or '\u2040';

    // PN_CHARS_BASE, with the surrogates of the characters past U+FFFF.
    private static bool IsLetter(char next) =>
        char.IsAsciiLetter(next)
        || next
            is (>= '\u00C0' and <= '\u02FF' and not ('\u00D7' or '\u00F7'))
                or (>= '\u0370' and <= '\u1FFF' and not '\u037E')
                or '\u200C'
                or '\u200D'
                or (>= '\u2070' and <= '\u218F')
                or (>= '\u2C00' and <= '\u2FEF')
                or (>= '\u3001' and <= '\uDFFF')
                or (>= '\uF900' and <= '\uFDCF')
                or (>= '\uFDF0' and <= '\uFFFD');
}
