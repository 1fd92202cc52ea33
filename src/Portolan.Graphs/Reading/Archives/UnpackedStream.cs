using System.IO.Hashing;

namespace Portolan.Graphs;

/// <summary>What a decompressor gives, counted, and with any failure of it as a fault that names the file.</summary>
/// <param name="onRead">Told of each number of bytes that is read.</param>
/// <param name="checksum">The CRC-32 of the content, where the decompressor does not check it.</param>
internal sealed class UnpackedStream(
    Stream unpacked,
    string name,
    Packing packing,
    Action<int> onRead,
    uint? checksum = null
) : ForwardStream
{
    private readonly Crc32 _crc = new();

    /// <summary>Runs a step of a decompressor. They report damage by exceptions of every type.</summary>
    public static T Guard<T>(string name, Packing packing, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not (PortolanException or OperationCanceledException))
        {
            throw Damaged(name, packing, failure);
        }
    }

    protected override int ReadSome(byte[] buffer, int offset, int count)
    {
        var read = Guard(name, packing, () => unpacked.Read(buffer, offset, count));
        onRead(read);
        if (checksum is null)
        {
            return read;
        }

        _crc.Append(buffer.AsSpan(offset, read));
        if (read == 0 && _crc.GetCurrentHashAsUInt32() != checksum)
        {
            throw Damaged(name, packing, cause: null);
        }

        return read;
    }

    private static PortolanException Damaged(string name, Packing packing, Exception? cause) =>
        new(
            Fault.BadRequest,
            $"{name}: The {packing.ToString().ToLowerInvariant()} data is damaged or cut short.",
            cause
        );
}
