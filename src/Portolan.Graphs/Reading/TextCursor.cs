using System.Buffers;

namespace Portolan.Graphs;

/// <summary>A place in a stream of text, with any amount of look-ahead and its line number.</summary>
internal sealed class TextCursor(TextReader text)
{
    private char[] _buffer = new char[32 * 1024];
    private int _position;
    private int _end;
    private int _counted;
    private int _feeds;
    private int _returns;

    /// <summary>The line, whether lines end in LF, CRLF or CR.</summary>
    public int Line
    {
        get
        {
            CountLines();
            return 1 + Math.Max(_feeds, _returns);
        }
    }

    /// <summary>The character so far ahead, or -1 past the end.</summary>
    public int Peek(int ahead = 0) =>
        _position + ahead < _end || Fill(ahead + 1) ? _buffer[_position + ahead] : -1;

    /// <summary>The next characters, which are fewer than asked for at the end.</summary>
    public ReadOnlySpan<char> Ahead(int count)
    {
        Fill(count);
        return _buffer.AsSpan(_position, Math.Min(count, _end - _position));
    }

    /// <summary>How far ahead the first of these characters is, or the end.</summary>
    public int DistanceTo(SearchValues<char> stops, int from = 0)
    {
        while (Fill(from + 1))
        {
            if (_buffer.AsSpan((_position + from).._end).IndexOfAny(stops) is >= 0 and var found)
            {
                return from + found;
            }

            from = _end - _position;
        }

        return _end - _position;
    }

    /// <summary>Moves past characters that have been looked at. The span lasts until the next look ahead.</summary>
    public ReadOnlySpan<char> Take(int count)
    {
        _position += count;
        return _buffer.AsSpan(_position - count, count);
    }

    private bool Fill(int count)
    {
        while (_end - _position < count)
        {
            if (_end == _buffer.Length)
            {
                MakeRoom();
            }

            var read = text.Read(_buffer.AsSpan(_end));
            if (read == 0)
            {
                return false;
            }

            _end += read;
        }

        return true;
    }

    private void MakeRoom()
    {
        CountLines();
        var unread = _buffer.AsSpan(_position.._end);
        _buffer = unread.Length > _buffer.Length / 2 ? new char[_buffer.Length * 2] : _buffer;
        unread.CopyTo(_buffer);
        (_position, _counted, _end) = (0, 0, unread.Length);
    }

    private void CountLines()
    {
        var passed = _buffer.AsSpan(_counted.._position);
        (_feeds, _returns, _counted) = (
            _feeds + passed.Count('\n'),
            _returns + passed.Count('\r'),
            _position
        );
    }
}
