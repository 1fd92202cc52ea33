namespace Portolan.Graphs;

/// <summary>
/// A stream from its start again, given the bytes already taken from it. Disposing of it leaves the stream open.
/// </summary>
internal sealed class ResumedStream(ReadOnlyMemory<byte> taken, Stream rest) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (taken.IsEmpty)
        {
            return rest.Read(buffer, offset, count);
        }

        count = Math.Min(count, taken.Length);
        taken[..count].CopyTo(buffer.AsMemory(offset));
        taken = taken[count..];
        return count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
