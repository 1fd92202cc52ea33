namespace Portolan.Graphs;

/// <summary>A buffered stream whose next bytes can be seen before they are read.</summary>
internal sealed class PeekStream(Stream source) : ForwardStream
{
    private readonly byte[] _buffer = new byte[16 << 10];
    private int _start;
    private int _end;
    private long _filled;

    public override long Position => _filled - (_end - _start);

    /// <summary>The next bytes, which are fewer than asked for at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_end - _start < count)
        {
            Fill();
        }

        return _buffer.AsSpan(_start, Math.Min(count, _end - _start));
    }

    // Decompressors take their input a byte at a time.
    public override int ReadByte()
    {
        Span<byte> next = stackalloc byte[1];
        return Take(next) == 1 ? next[0] : -1;
    }

    protected override int ReadSome(byte[] buffer, int offset, int count)
    {
        // Some decompressors take a short read for the end.
        var total = 0;
        while (total < count && Take(buffer.AsSpan(offset + total, count - total)) is > 0 and var taken)
        {
            total += taken;
        }

        return total;
    }

    private int Take(Span<byte> target)
    {
        if (_start == _end)
        {
            Fill();
        }

        var count = Math.Min(target.Length, _end - _start);
        _buffer.AsSpan(_start, count).CopyTo(target);
        _start += count;
        return count;
    }

    private void Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        var count = source.ReadAtLeast(
            _buffer.AsSpan(_end),
            _buffer.Length - _end,
            throwOnEndOfStream: false
        );
        _end += count;
        _filled += count;
    }
}
