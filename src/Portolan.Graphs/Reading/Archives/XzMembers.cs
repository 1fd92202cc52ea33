using SharpCompress.Compressors.Xz;

namespace Portolan.Graphs;

/// <summary>The content of an xz file, which may be several streams in a row. <see cref="XZStream"/> reads only one.</summary>
internal sealed class XzMembers(PeekStream packed) : ForwardStream
{
    private XZStream? _member;

    protected override int ReadSome(byte[] buffer, int offset, int count)
    {
        while (_member is not null || OpenNext())
        {
            var read = _member!.Read(buffer, offset, count);
            if (read > 0)
            {
                return read;
            }

            _member = null;
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        _member?.Dispose();
        base.Dispose(disposing);
    }

    private bool OpenNext()
    {
        // Zeros may pad a stream.
        while (packed.Peek(1) is [0])
        {
            packed.ReadByte();
        }

        if (packed.Peek(1).IsEmpty)
        {
            return false;
        }

        _member = new XZStream(new NeverEnding(packed));
        return true;
    }

    /// <summary>A stream says where it ends, so the file must not end first. The decoder would wait for more without end.</summary>
    private sealed class NeverEnding(Stream content) : ForwardStream
    {
        public override long Position
        {
            get => content.Position;
            set => throw new NotSupportedException();
        }

        protected override int ReadSome(byte[] buffer, int offset, int count) =>
            content.ReadAtLeast(buffer.AsSpan(offset, count), minimumBytes: 1);
    }
}
