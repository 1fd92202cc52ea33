using System.Text;
using System.Text.Unicode;

namespace Portolan.Sparql;

/// <summary>
/// One record of a CSV reply at a time, read in place. It tells a quoted cell from a bare one, as CSV libraries do not.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CsvRecord
{
    private readonly List<(int Start, int End, bool Quoted)> _cells = [];
    private byte[] _bytes = [];

    public int Count => _cells.Count;

    public bool IsQuoted(int cell) => _cells[cell].Quoted;

    /// <summary>The cell's UTF-8, with its inner quotes still doubled.</summary>
    public ReadOnlySpan<byte> Raw(int cell) => _bytes.AsSpan(_cells[cell].Start.._cells[cell].End);

    public string Text(int cell) =>
        Encoding.UTF8.GetString(Raw(cell)).Replace("\"\"", "\"", StringComparison.Ordinal);

    /// <summary>Moves to the next record, if all of it has arrived.</summary>
    /// <exception cref="InvalidDataException">The reply is not CSV, or ends inside a record.</exception>
    public bool TryRead(ReplyBuffer reply)
    {
        var length = Measure(reply);
        if (length == 0)
        {
            if (reply.Ended && !reply.Unread.IsEmpty)
            {
                throw reply.Broken("CSV that ends inside a row");
            }

            return false;
        }

        if (!Utf8.IsValid(reply.Unread[..length]))
        {
            throw reply.Broken("CSV that is not UTF-8");
        }

        if (_bytes.Length < length)
        {
            _bytes = new byte[Math.Max(length, 1024)];
        }

        reply.Unread[..length].CopyTo(_bytes);
        reply.Consume(length);
        return true;
    }

    private static int ClosingQuote(ReadOnlySpan<byte> text, int from)
    {
        while (text[from..].IndexOf((byte)'"') is >= 0 and var offset)
        {
            from += offset + 1;
            if (from == text.Length || text[from] != '"')
            {
                return from - 1;
            }

            from++;
        }

        return -1;
    }

    private static int EndOfBareCell(ReadOnlySpan<byte> text, int from)
    {
        var offset = text[from..].IndexOfAny(",\r\n"u8);
        return offset < 0 ? -1 : from + offset;
    }

    /// <summary>Finds the cells of the first record, and returns its length, or 0 if its end is not in view.</summary>
    private int Measure(ReplyBuffer reply)
    {
        ReadOnlySpan<byte> text = reply.Unread;
        _cells.Clear();
        for (var at = 0; at < text.Length; at++)
        {
            var quoted = text[at] == '"';
            var start = quoted ? at + 1 : at;
            var end = quoted ? ClosingQuote(text, start) : EndOfBareCell(text, start);
            if (end < 0)
            {
                return 0;
            }

            _cells.Add((start, end, quoted));
            at = quoted ? end + 1 : end;
            switch (text[at..])
            {
                case [] or [(byte)'\r']:
                    return 0;
                case [(byte)'\n', ..]:
                    return at + 1;
                case [(byte)'\r', (byte)'\n', ..]:
                    return at + 2;
                case [not (byte)',', ..]:
                    throw reply.Broken("text that is not CSV");
            }
        }

        return 0;
    }
}
