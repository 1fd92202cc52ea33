using System.Buffers;

namespace Portolan.Sparql;

/// <summary>
/// Splits SPARQL into tokens without judging its grammar, so that vendor syntax and mistakes pass. It accepts any text,
/// and takes time in proportion to its length.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SparqlTokenizer
{
    private static readonly SearchValues<char> IriStops = SearchValues.Create([
        .. Enumerable.Range(0, 0x21).Select(code => (char)code),
        .. "<>\"{}|^`",
    ]);

    private readonly string _text;
    private readonly List<SparqlToken> _tokens = [];
    private readonly ExpressionContext? _context;

    // No prefix ends before here. Without this, each word of "a.a.a.a" would search the rest for a colon.
    private int _noPrefixBefore;

    private SparqlTokenizer(string text, bool byContext)
    {
        _text = text;
        _context = byContext ? new ExpressionContext(text) : null;
    }

    /// <summary>The tokens in order. After an operand in an expression, <c>&lt;</c> is an operator and opens no IRI.</summary>
    public static IReadOnlyList<SparqlToken> Tokenize(string text) =>
        new SparqlTokenizer(text, byContext: true).ReadAll();

    /// <summary>The tokens as a generated lexer sees them, to which <c>?a&lt;?b&amp;&amp;?c&gt;?d</c> holds an IRI.</summary>
    internal static IReadOnlyList<SparqlToken> TokenizeByLongestMatch(string text) =>
        new SparqlTokenizer(text, byContext: false).ReadAll();

    private static bool IsNameCharacter(int code) =>
        code < 0x80 ? char.IsAsciiLetterOrDigit((char)code) || code == '_' : !IsSpace(code);

    // U+1680 is white space to Unicode and a letter to SPARQL.
    private static bool IsSpace(int code) =>
        code is 0xFEFF || (code is <= char.MaxValue and not 0x1680 && char.IsWhiteSpace((char)code));

    private List<SparqlToken> ReadAll()
    {
        for (var start = 0; start < _text.Length; )
        {
            if (IsSpace(_text[start]))
            {
                start++;
            }
            else if (_text[start] == '#')
            {
                start = LineEnd(start);
            }
            else
            {
                var (kind, end) = Read(start);
                _tokens.Add(new SparqlToken(kind, start, end - start));
                _context?.Advance(_tokens[^1]);
                start = end;
            }
        }

        return _tokens;
    }

    private (TokenKind Kind, int End) Read(int start) =>
        _text.AsSpan(start) switch
        {
            ['"' or '\'', ..] => ReadString(start),
            ['<', ..] when IriEnd(start) is { } end => (TokenKind.Iri, end),
            ['?' or '$', ..] when VariableEnd(start) is { } end => (TokenKind.Variable, end),
            ['@', var letter, ..] when char.IsAsciiLetter(letter) => (
                TokenKind.LanguageTag,
                NameEnd(start + 1, "-")
            ),
            ['_', ':', ..] => (TokenKind.BlankNode, NameEnd(start + 2, "-.")),
            [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => (TokenKind.Number, NumberEnd(start)),
            ['&', '&', ..] or ['|', '|', ..] or ['^', '^', ..] or ['!' or '<' or '>', '=', ..] => (
                TokenKind.Symbol,
                start + 2
            ),
            _ => ReadName(start),
        };

    private int LineEnd(int start)
    {
        var length = _text.AsSpan(start).IndexOfAny('\r', '\n');
        return length < 0 ? _text.Length : start + length;
    }

    /// <summary>Null if the <c>&lt;</c> is an operator.</summary>
    private int? IriEnd(int start)
    {
        if (_context is { ExpectsOperator: true })
        {
            return null;
        }

        var rest = _text.AsSpan(start + 1);
        var length = rest.IndexOfAny(IriStops);
        return length >= 0 && rest[length] == '>' ? start + length + 2 : null;
    }

    /// <summary>Null if no name follows the sign.</summary>
    private int? VariableEnd(int start)
    {
        var end = NameEnd(start + 1, "");
        return end > start + 1 ? end : null;
    }

    private (TokenKind Kind, int End) ReadString(int start)
    {
        var quote = _text[start];
        var isLong = At(start + 1) == quote && At(start + 2) == quote;
        var closer = _text.AsSpan(start, isLong ? 3 : 1);
        var end = start + closer.Length;
        while (end < _text.Length && (isLong || _text[end] is not ('\r' or '\n')))
        {
            if (_text[end] == quote && _text.AsSpan(end).StartsWith(closer))
            {
                return (TokenKind.Text, end + closer.Length);
            }

            end += _text[end] == '\\' ? 2 : 1;
        }

        return (TokenKind.Unclosed, Math.Min(end, _text.Length));
    }

    private (TokenKind Kind, int End) ReadName(int start)
    {
        var wordEnd = NameEnd(start, "");
        if (wordEnd == start && _text[start] != ':')
        {
            return (TokenKind.Symbol, start + 1);
        }

        if (start >= _noPrefixBefore)
        {
            var prefixEnd = NameEnd(wordEnd, "-.");
            if (At(prefixEnd) == ':')
            {
                var localStart = prefixEnd + 1;
                var hasLocalName = At(localStart) is not ('-' or '.');
                return (TokenKind.PrefixedName, hasLocalName ? NameEnd(localStart, "-.:%\\") : localStart);
            }

            _noPrefixBefore = prefixEnd;
        }

        return (TokenKind.Word, wordEnd);
    }

    /// <summary>Where a name ends that may also hold the <paramref name="extra"/> characters, though not a last dot.</summary>
    private int NameEnd(int start, ReadOnlySpan<char> extra)
    {
        var end = start;
        for (var next = start; next < _text.Length; )
        {
            var character = _text[next];
            if (character == '\\' && EscapedNameCharacterLength(next) is > 0 and var length)
            {
                next += length;
            }
            else if (IsNameCharacter(character) || extra.Contains(character))
            {
                next = Math.Min(next + (character == '\\' ? 2 : 1), _text.Length);
            }
            else
            {
                break;
            }

            if (character != '.')
            {
                end = next;
            }
        }

        return end;
    }

    private int EscapedNameCharacterLength(int start)
    {
        var length = CodepointEscapes.Read(_text.AsSpan(start), out var code);
        return IsNameCharacter(code) ? length : 0;
    }

    private int NumberEnd(int start)
    {
        var end = DigitsEnd(start);
        if (At(end) == '.' && (char.IsAsciiDigit(At(end + 1)) || ExponentEnd(end + 1) > end + 1))
        {
            end = DigitsEnd(end + 1);
        }

        return ExponentEnd(end);
    }

    private int ExponentEnd(int start)
    {
        var digits = start + (At(start + 1) is '+' or '-' ? 2 : 1);
        return At(start) is 'e' or 'E' && char.IsAsciiDigit(At(digits)) ? DigitsEnd(digits) : start;
    }

    private int DigitsEnd(int start)
    {
        var length = _text.AsSpan(start).IndexOfAnyExceptInRange('0', '9');
        return length < 0 ? _text.Length : start + length;
    }

    private char At(int position) => position < _text.Length ? _text[position] : '\0';
}
