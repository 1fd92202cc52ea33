using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Portolan.Graphs;
using Portolan.Sources.Files;
using Portolan.Testing;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.ZStandard;

namespace Portolan.UnitTests.Reading;

public sealed class ArchiveTests
{
    private const string Line = "<urn:x:a> <urn:x:p> _:b .\n";

    // The line as the xz command packs it, since no library at hand writes that format.
    private const string Xz =
        "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAZPHVybjp4OmE+IDx1cm46eDpwPiBfOmIgLgoAAADk3iv7th+sPgABMhogGJQwH7bzfQEAAAAABFla";

    public static TheoryData<string> Compressions => ["gz", "bz2", "xz", "zst"];

    [Theory]
    [MemberData(nameof(Compressions))]
    public void A_compressed_file_gives_all_of_its_streams(string kind)
    {
        var packed = Packed(kind);

        Assert.Equal([Line.TrimEnd(), Line.TrimEnd()], Loaded.From([.. packed, .. packed], "data").Lines);
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    [InlineData("zip")]
    public void A_packed_file_that_was_cut_short_is_refused(string kind)
    {
        var packed = Packed(kind);

        Assert.All(Enumerable.Range(6, packed.Length - 6), length =>
            Assert.ThrowsAny<PortolanException>(() => Loaded.From(packed[..length], "data"))
        );
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    [InlineData("zip")]
    public void Unpacking_stops_at_its_limit(string kind)
    {
        var enough = new ReadOptions { MaxUnpackedBytes = Line.Length, UnpackLimitName = "the limit" };

        var fault = Assert.Throws<PortolanException>(() =>
            Loaded.From(Packed(kind), "data", enough with { MaxUnpackedBytes = Line.Length - 1 })
        );

        Assert.Equal("data: Unpacked, it holds more than the limit.", fault.Message);
        Assert.Single(Loaded.From(Packed(kind), "data", enough).Lines);
    }

    [Fact]
    public void The_members_of_an_archive_keep_their_own_blank_nodes()
    {
        (string, byte[])[] members =
        [
            ("a.nt", Encoding.UTF8.GetBytes(Line)),
            ("more/b.nt.bz2", Packed("bz2")),
            ("README.md", "Read me."u8.ToArray()),
            ("package.json", """{"name": "data"}"""u8.ToArray()),
            ("__MACOSX/._a.nt", [0, 5, 22, 7]),
        ];

        Assert.All([Zip(members), Compressed("gz", Tar(members))], archive =>
        {
            var loaded = Loaded.From(archive, "all");
            Assert.Equal(2, loaded.Lines.Distinct().Count());
            Assert.Equal(["Left out 2 files as not RDF: all/README.md, all/package.json."], loaded.Warnings);
        });
    }

    [Fact]
    public void A_folder_is_loaded_with_those_inside_it_and_an_empty_source_is_pointed_out()
    {
        using var folder = new ScratchFolder();
        folder.Write("data/a.nt", Line);
        folder.Write("data/inner/b.ttl", Line);
        folder.Write("data/.hidden/c.ttl", Line);
        var empty = folder.Write("data/empty.ttl", "");
        var bare = Directory.CreateDirectory(folder.PathOf("bare")).FullName;
        var report = new LoadReport(mostListed: 100);
        LoadProgress last = default;
        var loader = new FileLoader(new ReadOptions { Listener = report })
        {
            OnProgress = progress => last = progress,
        };

        var graph = loader.Load([folder.PathOf("data"), bare]);

        Assert.Equal(2, graph.Default.Match(-1, -1, -1).Count);
        Assert.Equal(new LoadProgress(2 * Line.Length, 2 * Line.Length, Triples: 2), last);
        Assert.Equal(
            [
                $"{bare}: The folder holds no RDF files, so it gives no triples.",
                $"{empty}: It holds no triples.",
            ],
            report.Warnings()
        );
    }

    private static byte[] Packed(string kind) =>
        kind switch
        {
            "xz" => Convert.FromBase64String(Xz),
            "zip" => Zip([("data", Encoding.UTF8.GetBytes(Line))]),
            _ => Compressed(kind, Encoding.UTF8.GetBytes(Line)),
        };

    private static byte[] Compressed(string kind, byte[] content)
    {
        using var packed = new MemoryStream();
        using (
            Stream packer = kind switch
            {
                "gz" => new GZipStream(packed, CompressionLevel.Optimal),
                "bz2" => new BZip2Stream(packed, SharpCompress.Compressors.CompressionMode.Compress, false),
                _ => new CompressionStream(packed),
            }
        )
        {
            packer.Write(content, 0, content.Length);
        }

        return packed.ToArray();
    }

    private static byte[] Zip((string Name, byte[] Content)[] members)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in members)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    private static byte[] Tar((string Name, byte[] Content)[] members)
    {
        using var packed = new MemoryStream();
        using (var tar = new TarWriter(packed))
        {
            foreach (var (name, content) in members)
            {
                tar.WriteEntry(
                    new PaxTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(content) }
                );
            }
        }

        return packed.ToArray();
    }
}
