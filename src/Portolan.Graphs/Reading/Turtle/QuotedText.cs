using System.Buffers;
using System.Globalization;
using System.Text;

namespace Portolan.Graphs;

/// <summary>The terminals of Turtle that may hold escapes: IRIs and strings.</summary>
internal sealed class QuotedText(TextCursor cursor, RdfDocument document)
{
    // Real dumps have IRIs with characters that the grammar forbids, such as '"'. Only signs of a missing '>' are refused.
    private static readonly SearchValues<char> IriStops = SearchValues.Create("<>\\ \t\r\n");
    private static readonly SearchValues<char> StringStops = SearchValues.Create("\"'\\\r\n");

    private readonly StringBuilder _value = new();

    /// <summary>Reads an IRI, after its opening bracket.</summary>
    public string ReadIri()
    {
        var length = cursor.DistanceTo(IriStops);
        var iri = cursor.Peek(length) == '>' ? cursor.Take(length).ToString() : ReadEscapedIri();
        cursor.Take(1);
        if (!TermSyntax.IsWritableIri(iri))
        {
            document.Warn("An IRI holds a character that IRIs may not. It is kept as it is.", cursor.Line);
        }

        return iri;
    }

    /// <summary>Reads a string, from its opening quote.</summary>
    public string ReadString()
    {
        var quote = (char)cursor.Peek();
        return IsTripled(quote) ? ReadLongString(quote) : ReadShortString(quote);
    }

    public bool IsTripled(char quote) =>
        cursor.Peek() == quote && cursor.Peek(1) == quote && cursor.Peek(2) == quote;

    private string ReadEscapedIri()
    {
        _value.Clear();
        AppendUpTo(IriStops);
        while (cursor.Peek() == '\\')
        {
            AppendCodePoint();
            AppendUpTo(IriStops);
        }

        return cursor.Peek() == '>'
            ? _value.ToString()
            : throw document.Fault("An IRI holds white space or has no closing '>'.", cursor.Line);
    }

    private string ReadShortString(char quote)
    {
        cursor.Take(1);
        _value.Clear();
        while (true)
        {
            AppendUpTo(StringStops);
            var next = cursor.Peek();
            if (next == quote)
            {
                cursor.Take(1);
                return _value.ToString();
            }

            if (next is TextCursor.End or '\r' or '\n')
            {
                throw document.Fault("A string has no closing quote.", cursor.Line);
            }

            AppendNext();
        }
    }

    private string ReadLongString(char quote)
    {
        var opened = cursor.Line;
        cursor.Take(3);
        _value.Clear();
        while (true)
        {
            AppendUpTo(StringStops);
            if (cursor.Peek() == TextCursor.End)
            {
                throw document.Fault("A string has no closing quote.", opened);
            }

            if (IsTripled(quote))
            {
                if (cursor.Peek(3) != quote)
                {
                    cursor.Take(3);
                    return _value.ToString();
                }

                document.Warn(
                    "A long string ends in more than three quotes. The last three close it.",
                    cursor.Line
                );
            }

            AppendNext();
        }
    }

    private void AppendUpTo(SearchValues<char> stops) => _value.Append(cursor.Take(cursor.DistanceTo(stops)));

    private void AppendNext()
    {
        if (cursor.Peek() != '\\')
        {
            _value.Append(cursor.Take(1));
        }
        else if (TermSyntax.Unescaped((char)cursor.Peek(1)) is { } character)
        {
            _value.Append(character);
            cursor.Take(2);
        }
        else
        {
            AppendCodePoint();
        }
    }

    private void AppendCodePoint()
    {
        var code = ReadCode();

        // Older tools write a character past U+FFFF as the two escapes of its UTF-16 form.
        var opensPair = code is >= 0xD800 and <= 0xDBFF && cursor.Ahead(2) is @"\u";
        if (opensPair && ReadCode() is >= 0xDC00 and <= 0xDFFF and var low)
        {
            code = char.ConvertToUtf32((char)code, (char)low);
            document.Warn(
                "A character is escaped as a UTF-16 pair. It is read as that character.",
                cursor.Line
            );
        }

        if (!Rune.IsValid(code))
        {
            throw document.Fault($"U+{code:X4} is not a character.", cursor.Line);
        }

        _value.Append(char.ConvertFromUtf32(code));
    }

    private int ReadCode()
    {
        var length = cursor.Peek(1) switch
        {
            'u' => 6,
            'U' => 10,
            _ => 2,
        };
        var escape = cursor.Ahead(length);
        if (
            escape.Length < length
            || !int.TryParse(
                escape[2..],
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var code
            )
        )
        {
            var shown = string.Concat(escape.ToString().TakeWhile(next => !char.IsControl(next)));
            throw document.Fault($"{shown} is not an escape.", cursor.Line);
        }

        cursor.Take(length);
        return code;
    }
}
