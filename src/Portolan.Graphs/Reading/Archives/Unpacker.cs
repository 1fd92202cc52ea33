using System.Formats.Tar;
using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.ZStandard;

namespace Portolan.Graphs;

internal enum Packing
{
    None,
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Zip,
    Tar,
}

/// <summary>A file, or a member of an archive.</summary>
/// <param name="IsFound">Whether it was found in a folder or archive, and not named by the user.</param>
internal sealed record Part(Stream Content, string Name, string? BaseIri, bool IsFound);

/// <summary>Finds the documents in one file, through compression and archives. Nothing is written to disk.</summary>
internal sealed class Unpacker(ReadOptions options)
{
    private const int MaxLayers = 6;
    private const int TarMagicOffset = 257;

    // Counted by layer, so that the content of a .tar.gz does not count twice.
    private readonly long[] _unpacked = new long[MaxLayers];

    /// <summary>The documents. Each must be read before the next is asked for.</summary>
    public IEnumerable<Part> Documents(Part file) => Documents(file, layer: 0);

    private static Packing PackingOf(ReadOnlySpan<byte> opening) =>
        opening switch
        {
            [0x1F, 0x8B, ..] => Packing.Gzip,
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] or [0x42, 0x5A, 0x68, _, 0x17, 0x72, ..] => Packing.Bzip2,
            [0xFD, 0x37, 0x7A, ..] => Packing.Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Packing.Zstd,
            [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => Packing.Zip,
            _ => IsTar(opening) ? Packing.Tar : Packing.None,
        };

    private static bool IsTar(ReadOnlySpan<byte> opening)
    {
        var magic = opening[Math.Min(TarMagicOffset, opening.Length)..];
        return magic.StartsWith("ustar\0"u8) || magic.StartsWith("ustar  \0"u8);
    }

    private static Stream Decompressor(PeekStream packed, Packing packing) =>
        packing switch
        {
            Packing.Gzip => new GZipStream(packed, CompressionMode.Decompress),
            Packing.Bzip2 => new BZip2Stream(
                packed,
                SharpCompress.Compressors.CompressionMode.Decompress,
                decompressConcatenated: true
            ),
            Packing.Xz => new XzMembers(packed),
            _ => new DecompressionStream(packed),
        };

    private static Part Member(Part archive, string path, Stream content)
    {
        var segments = path.Split('/').Where(segment => segment is not ("" or ".")).ToList();
        var escaped = string.Join('/', segments.Select(Uri.EscapeDataString));
        var baseIri = archive.BaseIri is null ? null : $"{archive.BaseIri}/{escaped}";
        var shown = string.Concat(string.Join('/', segments).Where(next => !char.IsControl(next)));
        return new Part(content, $"{archive.Name}/{shown}", baseIri, IsFound: true);
    }

    private IEnumerable<Part> Documents(Part file, int layer)
    {
        var content = new PeekStream(file.Content);
        var opening = content.Peek(TarMagicOffset + 8);
        if (opening is [0x37, 0x7A, 0xBC, 0xAF, ..] or [0x52, 0x61, 0x72, 0x21, 0x1A, ..])
        {
            throw PortolanException.BadRequest($"{file.Name}: This is a 7z or RAR archive. Unpack it first.");
        }

        var packing = PackingOf(opening);
        if (packing == Packing.None)
        {
            return [file with { Content = content }];
        }

        if (layer == MaxLayers)
        {
            throw PortolanException.BadRequest($"{file.Name}: Archives nest more than {MaxLayers} deep.");
        }

        var parts = packing switch
        {
            Packing.Zip => ZipMembers(file, content, layer),
            Packing.Tar => TarMembers(file, content),
            _ => Decompressed(file, content, packing, layer),
        };
        return parts.SelectMany(part => Documents(part, layer + 1));
    }

    private IEnumerable<Part> Decompressed(Part file, PeekStream content, Packing packing, int layer)
    {
        using var decompressor = UnpackedStream.Guard(file.Name, packing, () =>
            Decompressor(content, packing)
        );
        var unpacked = new UnpackedStream(decompressor, file.Name, packing, count =>
            Count(file, layer, count)
        );
        yield return file with
        {
            Content = unpacked,
        };

        // A tar file's reader stops before the checksum at the end.
        unpacked.CopyTo(Stream.Null);
    }

    private IEnumerable<Part> ZipMembers(Part file, PeekStream content, int layer)
    {
        // The list of members is at the end. A stream that cannot seek is therefore copied into memory.
        Stream whole = content;
        if (file.Content.CanSeek)
        {
            whole = file.Content;
        }

        using var zip = UnpackedStream.Guard(file.Name, Packing.Zip, () =>
            new ZipArchive(whole, ZipArchiveMode.Read, leaveOpen: true)
        );
        var entries = UnpackedStream
            .Guard(file.Name, Packing.Zip, () => zip.Entries)
            .Where(entry => entry.Name != "" && !FileNames.IsHidden(entry.FullName))
            .ToList();
        foreach (var entry in entries)
        {
            var member = Member(file, entry.FullName, Stream.Null);
            if (entries.Count > 1 && !IsWanted(member))
            {
                continue;
            }

            if (entry.IsEncrypted)
            {
                throw PortolanException.BadRequest($"{member.Name}: It is encrypted. Unpack it first.");
            }

            using var packed = UnpackedStream.Guard(member.Name, Packing.Zip, entry.Open);
            yield return member with
            {
                Content = new UnpackedStream(
                    packed,
                    member.Name,
                    Packing.Zip,
                    count => Count(file, layer, count),
                    entry.Crc32
                ),
            };
        }
    }

    private IEnumerable<Part> TarMembers(Part file, PeekStream content)
    {
        using var tar = new TarReader(content);
        while (UnpackedStream.Guard(file.Name, Packing.Tar, () => tar.GetNextEntry()) is { } entry)
        {
            if (entry.DataStream is not { } data || FileNames.IsHidden(entry.Name))
            {
                continue;
            }

            // A tar file holds its members as they are, so they need no count.
            var member = Member(file, entry.Name, new UnpackedStream(data, file.Name, Packing.Tar, _ => { }));
            if (IsWanted(member))
            {
                yield return member;
            }
        }
    }

    private bool IsWanted(Part member)
    {
        var isData = FileNames.IsData(member.Name);
        if (!isData)
        {
            options.Listener?.PassedOver(member.Name);
        }

        return isData;
    }

    private void Count(Part file, int layer, int bytes)
    {
        _unpacked[layer] += bytes;
        if (_unpacked[layer] > options.MaxUnpackedBytes)
        {
            var limit = options.UnpackLimitName ?? $"{options.MaxUnpackedBytes} bytes";
            throw PortolanException.BadRequest($"{file.Name}: Unpacked, it holds more than {limit}.");
        }
    }
}
