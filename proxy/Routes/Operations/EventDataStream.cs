using System.Buffers;
using System.IO.Pipelines;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>Starts a new <c>data</c> field at each line break, so that no text can end an event or begin another.</summary>
internal sealed class EventDataStream(PipeWriter output) : Stream
{
    private bool _afterReturn;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (buffer.IndexOfAny("\r\n"u8) is >= 0 and var end)
        {
            output.Write(buffer[..end]);
            var completesCrLf = _afterReturn && buffer[0] == '\n';
            if (!completesCrLf)
            {
                output.Write("\ndata: "u8);
            }

            _afterReturn = buffer[end] == '\r';
            buffer = buffer[(end + 1)..];
        }

        if (!buffer.IsEmpty)
        {
            _afterReturn = false;
        }

        output.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer,
        CancellationToken cancellationToken = default
    )
    {
        Write(buffer.Span);
        await output.FlushAsync(cancellationToken);
    }

    public override Task WriteAsync(
        byte[] buffer,
        int offset,
        int count,
        CancellationToken cancellationToken
    ) => WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
