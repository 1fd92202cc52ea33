using System.Buffers;

namespace Portolan.Graphs;

/// <summary>A place in a stream of text, with any amount of look-ahead and its line number.</summary>
internal sealed class TextCursor(TextReader text, RdfDocument document)
{
    public const int End = -1;

    // Near the longest string that .NET can hold.
    private const int MaxBuffer = 1 << 29;
    private const int NoMark = -1;

    private char[] _buffer = new char[16 * 1024];
    private int _position;
    private int _end;
    private int _counted;
    private int _feeds;
    private int _returns;
    private int _mark = NoMark;

    /// <summary>The line, whether lines end in LF, CRLF or CR.</summary>
    public int Line
    {
        get
        {
            CountLines();
            return 1 + Math.Max(_feeds, _returns);
        }
    }

    /// <summary>What has been taken since <see cref="Mark"/>.</summary>
    public ReadOnlySpan<char> Marked => _buffer.AsSpan(_mark.._position);

    /// <summary>Remembers this place, for <see cref="Rewind"/>.</summary>
    public void Mark() => _mark = _position;

    public void Unmark() => _mark = NoMark;

    public void Rewind()
    {
        CountLines();
        _feeds -= Marked.Count('\n');
        _returns -= Marked.Count('\r');
        _position = _mark;
        _counted = _mark;
    }

    /// <summary>The character so far ahead, or <see cref="End"/>.</summary>
    public int Peek(int ahead = 0) =>
        _position + ahead < _end || Fill(ahead + 1) ? _buffer[_position + ahead] : End;

    /// <summary>The next characters, which are fewer than asked for at the end.</summary>
    public ReadOnlySpan<char> Ahead(int count)
    {
        Fill(count);
        return _buffer.AsSpan(_position, Math.Min(count, _end - _position));
    }

    /// <summary>How far ahead the first of these characters is, or the end.</summary>
    public int DistanceTo(SearchValues<char> stops)
    {
        var searched = 0;
        while (Fill(searched + 1))
        {
            var found = _buffer.AsSpan((_position + searched).._end).IndexOfAny(stops);
            if (found >= 0)
            {
                return searched + found;
            }

            searched = _end - _position;
        }

        return searched;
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
        var dropped = _mark == NoMark ? _position : _mark;
        var kept = _buffer.AsSpan(dropped.._end);
        if (kept.Length > _buffer.Length / 2)
        {
            if (_buffer.Length == MaxBuffer)
            {
                throw document.Fatal($"A term or comment is longer than {MaxBuffer / 2} characters.", Line);
            }

            _buffer = new char[_buffer.Length * 2];
        }

        kept.CopyTo(_buffer);
        _position -= dropped;
        _counted = _position;
        _end = kept.Length;
        if (_mark != NoMark)
        {
            _mark = 0;
        }
    }

    private void CountLines()
    {
        var passed = _buffer.AsSpan(_counted.._position);
        _feeds += passed.Count('\n');
        _returns += passed.Count('\r');
        _counted = _position;
    }
}
