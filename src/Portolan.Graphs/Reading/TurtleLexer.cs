using System.Buffers;
using System.Globalization;
using System.Text;

namespace Portolan.Graphs;

/// <summary>The terminals of Turtle and its relatives. Each <c>Read</c> starts where <see cref="Next"/> has stopped.</summary>
internal sealed class TurtleLexer(TextReader text, RdfDocument document)
{
    public const int End = -1;

    private static readonly SearchValues<char> LineEnds = SearchValues.Create("\r\n");

    // Real dumps have IRIs with characters that the grammar forbids, such as '"'. Only signs of a missing '>' are refused.
    private static readonly SearchValues<char> IriStops = SearchValues.Create("<>\\ \t\r\n");
    private static readonly SearchValues<char> StringStops = SearchValues.Create("\"'\\\r\n");

    private readonly TextCursor _cursor = new(text);
    private readonly StringBuilder _value = new();

    public int Line => _cursor.Line;

    /// <summary>Skips white space and comments, and gives the next character without taking it.</summary>
    public int Next()
    {
        while (true)
        {
            var next = _cursor.Peek();

            // A byte-order mark in the middle is left by joining files.
            if (next is not (' ' or '\t' or '\r' or '\n' or '#' or '\uFEFF'))
            {
                return next;
            }

            _cursor.Take(next == '#' ? _cursor.DistanceTo(LineEnds) : 1);
        }
    }

    public int Peek(int ahead) => _cursor.Peek(ahead);

    public bool Accept(char symbol) => Next() == symbol && Skip(1);

    /// <summary>Takes a keyword, unless it only opens a longer name.</summary>
    public bool Accept(string word, StringComparison comparison = StringComparison.Ordinal) =>
        (Next() | 0x20) == (word[0] | 0x20)
        && _cursor.Ahead(word.Length).Equals(word, comparison)
        && NameLength(word.Length, local: false) == word.Length
        && (word[0] == '@' || _cursor.Peek(word.Length) != ':')
        && Skip(word.Length);

    public void Expect(char symbol)
    {
        if (!Accept(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    public string ReadIri()
    {
        Expect('<');
        var length = _cursor.DistanceTo(IriStops);
        if (_cursor.Peek(length) == '>')
        {
            return _cursor.Take(length + 1)[..length].ToString();
        }

        for (_value.Clear().Append(_cursor.Take(length)); _cursor.Peek() == '\\'; AppendUpTo(IriStops))
        {
            AppendEscape(characters: false);
        }

        return _cursor.Peek() == '>' && Skip(1)
            ? _value.ToString()
            : throw Fault("An IRI holds white space or has no closing '>'.");
    }

    public string ReadString()
    {
        var quote = (char)_cursor.Peek();
        var quotes = _cursor.Peek(1) == quote && _cursor.Peek(2) == quote ? 3 : 1;
        var opened = quotes == 3 ? Line : 0;
        Skip(quotes);
        for (_value.Clear(); ; )
        {
            AppendUpTo(StringStops);
            var next = _cursor.Peek();
            if (
                next == quote
                && (
                    quotes == 1
                    || (_cursor.Peek(1) == quote && _cursor.Peek(2) == quote && _cursor.Peek(3) != quote)
                )
            )
            {
                Skip(quotes);
                return _value.ToString();
            }

            if (next == End || (next is '\r' or '\n' && quotes == 1))
            {
                throw document.Fault("A string has no closing quote.", quotes == 3 ? opened : Line);
            }

            if (next == '\\')
            {
                AppendEscape(characters: true);
            }
            else
            {
                _value.Append(_cursor.Take(1));
            }
        }
    }

    /// <summary>Reads a language tag, after its '@'.</summary>
    public string ReadLanguage()
    {
        var length = 0;
        while (
            char.IsAsciiLetter((char)_cursor.Peek(length))
            || (length > 0 && _cursor.Peek(length) is '-' or (>= '0' and <= '9'))
        )
        {
            length++;
        }

        return length > 0 ? _cursor.Take(length).ToString() : throw Expected("a language tag");
    }

    public Term ReadNumber()
    {
        var sign = _cursor.Peek() is '+' or '-' ? 1 : 0;
        var whole = AfterDigits(sign);
        var fraction = _cursor.Peek(whole) == '.' ? AfterDigits(whole + 1) : whole;
        var exponent = _cursor.Peek(fraction + 1) is '+' or '-' ? fraction + 2 : fraction + 1;
        var (length, datatype) =
            _cursor.Peek(fraction) is 'e' or 'E' && AfterDigits(exponent) > exponent
                ? (AfterDigits(exponent), Xsd.FloatingNumber)
            : fraction > whole + 1 ? (fraction, Xsd.Namespace + "decimal")
            : (whole, Xsd.WholeNumber);
        return whole > sign || fraction > whole + 1
            ? Term.Literal(_cursor.Take(length).ToString(), datatype: datatype)
            : throw Expected("a term");
    }

    /// <summary>Reads a prefix with its colon, and gives it without. The prefix of a blank node is "_".</summary>
    public string ReadPrefix(string expected)
    {
        Next();
        var length = NameLength(0, local: false);
        return _cursor.Peek(length) == ':'
            ? _cursor.Take(length + 1)[..length].ToString()
            : throw Expected(expected);
    }

    /// <summary>Reads what follows the colon of a prefixed name or blank node, without its backslashes.</summary>
    public string ReadLocalName() =>
        _cursor.Take(NameLength(0, local: true)).ToString().Replace("\\", "", StringComparison.Ordinal);

    public PortolanException Expected(string expected) =>
        Fault(
            Next() == End
                ? $"Expected {expected}, but the document ends."
                : $"Expected {expected}, "
                    + $"but found {TermSyntax.Quote(_cursor.Ahead(Math.Min(30, _cursor.DistanceTo(LineEnds))).ToString())}."
        );

    public PortolanException Fault(string message) => document.Fault(message, Line);

    private static bool IsNameCharacter(int next) =>
        char.IsAsciiLetterOrDigit((char)next)
        || next is '_' or '-' or 0xB7
        || (next >= 0xC0 && !char.IsWhiteSpace((char)next));

    private bool Skip(int count) => _cursor.Take(count).Length == count;

    private void AppendUpTo(SearchValues<char> stops) =>
        _value.Append(_cursor.Take(_cursor.DistanceTo(stops)));

    private int AfterDigits(int ahead)
    {
        while (_cursor.Peek(ahead) is >= '0' and <= '9')
        {
            ahead++;
        }

        return ahead;
    }

    // A name may hold dots, but a dot at its start or end is the end of the statement.
    private int NameLength(int from, bool local)
    {
        var length = from;
        for (var ahead = from; ; ahead++)
        {
            var next = _cursor.Peek(ahead);
            if (
                local
                && next == '\\'
                && "_~.-!$&'()*+,;=/?#@%".Contains((char)_cursor.Peek(ahead + 1), StringComparison.Ordinal)
            )
            {
                length = ++ahead + 1;
            }
            else if (IsNameCharacter(next) || (local && next is ':' or '%'))
            {
                length = ahead + 1;
            }
            else if (next != '.' || ahead == from)
            {
                return length;
            }
        }
    }

    private void AppendEscape(bool characters)
    {
        if (
            characters
            && "tbnrf\"'\\".IndexOf((char)_cursor.Peek(1), StringComparison.Ordinal) is >= 0 and var index
        )
        {
            _value.Append("\t\b\n\r\f\"'\\"[index]);
            Skip(2);
            return;
        }

        // Older tools write a character past U+FFFF as the two escapes of its UTF-16 form.
        var code = ReadCode();
        if (
            code is >= 0xD800 and <= 0xDBFF
            && _cursor.Ahead(2) is @"\u"
            && ReadCode() is >= 0xDC00 and <= 0xDFFF and var low
        )
        {
            code = char.ConvertToUtf32((char)code, (char)low);
        }

        _value.Append(
            Rune.IsValid(code) ? char.ConvertFromUtf32(code) : throw Fault($"U+{code:X4} is not a character.")
        );
    }

    private int ReadCode()
    {
        var length = _cursor.Peek(1) switch
        {
            'u' => 6,
            'U' => 10,
            _ => 2,
        };
        return
            _cursor.Ahead(length) is var escape
            && escape.Length == length
            && int.TryParse(
                escape[2..],
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var code
            )
            && Skip(length)
            ? code
            : throw Fault($"{_cursor.Ahead(length)} is not an escape.");
    }
}
