namespace Portolan.Proxy.Transport;

/// <summary>A reply's body, which gives up a lease when it has been read to its end or is closed.</summary>
internal sealed class LeasedStream(Stream body, IDisposable lease) : Stream
{
    private IDisposable? _lease = lease;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        Note(body.Read(buffer, offset, count), count);

    public override Task<int> ReadAsync(
        byte[] buffer,
        int offset,
        int count,
        CancellationToken cancellationToken
    ) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(
        Memory<byte> buffer,
        CancellationToken cancellationToken = default
    ) => Note(await body.ReadAsync(buffer, cancellationToken), buffer.Length);

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        body.Dispose();
        Release();
        base.Dispose(disposing);
    }

    // A read of no bytes only waits for data, so its result of 0 is not the end.
    private int Note(int read, int asked)
    {
        if (read == 0 && asked > 0)
        {
            Release();
        }

        return read;
    }

    private void Release() => Interlocked.Exchange(ref _lease, null)?.Dispose();
}
