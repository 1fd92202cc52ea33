using System.Text;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>A window that moves over a reply, so that a reader sees whole rows and never holds the whole reply.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ReplyBuffer(Stream reply, long maxBytes = long.MaxValue)
{
    private byte[] _bytes = new byte[64 << 10];
    private int _start;
    private int _end;
    private long _total;

    /// <summary>Whether <see cref="Unread"/> reaches to the end of the reply.</summary>
    public bool Ended { get; private set; }

    public Span<byte> Unread => _bytes.AsSpan(_start.._end);

    public void Consume(int count) => _start += count;

    /// <summary>Reads on. The window doubles when one row fills it, so a long row is scanned only a few times.</summary>
    public async ValueTask FillAsync(CancellationToken cancellation)
    {
        var target = _end - _start > _bytes.Length / 2 ? new byte[checked(_bytes.Length * 2)] : _bytes;
        Unread.CopyTo(target);
        _bytes = target;
        _end -= _start;
        _start = 0;
        var room = _bytes.Length - _end;
        var count = await reply.ReadAtLeastAsync(
            _bytes.AsMemory(_end),
            room,
            throwOnEndOfStream: false,
            cancellation
        );
        if (_total == 0 && _bytes.AsSpan(0, count).StartsWith(Encoding.UTF8.Preamble))
        {
            _start = Encoding.UTF8.Preamble.Length;
        }

        _end += count;
        _total += count;
        Ended = count < room;
        if (_total > maxBytes)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"A reply is larger than {maxBytes >> 20} MB (--max-reply)."
            );
        }
    }

    /// <summary>
    /// The failure for a reply that is not what it should be. It quotes the end, where engines write their errors.
    /// </summary>
    public InvalidDataException Broken(string fault)
    {
        var text = Encoding.UTF8.GetString(
            Ended ? Unread[Math.Max(0, Unread.Length - 200)..] : Unread[..Math.Min(200, Unread.Length)]
        );
        return new InvalidDataException(
            text.Trim() is { Length: > 0 } seen ? $"{fault}, at {TermSyntax.Quote(seen)}" : fault
        );
    }
}
