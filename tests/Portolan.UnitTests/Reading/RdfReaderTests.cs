using System.IO.Compression;
using System.Text;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.UnitTests.Reading;

public sealed class RdfReaderTests
{
    private const string Ns = "http://t.example/";

    private const string Triples = $"""
        <{Ns}Zürich> <{Ns}p> <{Ns}Z%C3%BCrich> .
        <{Ns}Zürich> <{Ns}p> "東京\nb"@ja .
        <{Ns}Zürich> <{Rdf.Namespace}type> <HTTP://T.example:80> .
        <{Ns}Zürich> <{Ns}n> "01"^^<{Xsd.WholeNumber}> .
        """;

    public static TheoryData<string> Documents =>
        [
            Triples,
            Triples.Replace(" .", " <urn:x:g> .", StringComparison.Ordinal),
            $"@base <{Ns}> . PREFIX : <>\n:Zürich :p <Z%C3%BCrich>, '''東京\\nb'''@ja ; a <HTTP://T.example:80> ; :n 01 .",
            $"@prefix : <{Ns}> . GRAPH :g {{ :Zürich :p :Z%C3%BCrich, '東京\\nb'@ja }}\n{{ :Zürich has :n 01 . "
                + $"<HTTP://T.example:80> is <{Rdf.Namespace}type> of :Zürich }}",
            $"""
                <?xml version="1.0"?>
                <!DOCTYPE r [<!ENTITY t "{Ns}">]>
                <rdf:RDF xmlns:rdf="{Rdf.Namespace}" xmlns="{Ns}"><rdf:Description rdf:about="&t;Zürich" rdf:type="HTTP://T.example:80">
                <p rdf:resource="&t;Z%C3%BCrich"/><p xml:lang="ja">東京&#10;b</p><n rdf:datatype="{Xsd.WholeNumber}">01</n>
                </rdf:Description></rdf:RDF>
                """,
            $$"""
                {"@context": {"@vocab": "{{Ns}}", "n": {"@type": "{{Xsd.WholeNumber}}"} },
                 "@id": "{{Ns}}Zürich", "@type": "HTTP://T.example:80",
                 "p": [{"@id": "{{Ns}}Z%C3%BCrich"}, {"@value": "東京\nb", "@language": "ja"}], "n": "01"}
                """,
        ];

    [Theory]
    [MemberData(nameof(Documents))]
    public void Every_syntax_loads_alike_however_it_was_saved(string document)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
        ];
        foreach (
            var (encoding, lineEnd) in encodings.SelectMany(
                _ => new[] { "\n", "\r\n" },
                (encoding, lineEnd) => (encoding, lineEnd)
            )
        )
        {
            byte[] bytes =
            [
                .. encoding.GetPreamble(),
                .. encoding.GetBytes(document.ReplaceLineEndings(lineEnd)),
            ];
            Assert.All([bytes, Zip(bytes)], saved =>
                Assert.Equal(
                    Lines(RdfReader.Parse(Triples)),
                    Lines(RdfReader.Read(new MemoryStream(saved), "DATA.RDF"))
                )
            );
        }
    }

    [Theory]
    [InlineData("<urn:x:a> <urn:x:b> <urn:x:c> .\n\n<urn:x:a> <urn:x:b> 'open .", "f, line 3")]
    [InlineData(
        "<?xml version='1.0'?>\n<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\n</oops>",
        "f, line 3"
    )]
    [InlineData("{\"@id\":\n\n }", "f, line 3")]
    [InlineData("<!DOCTYPE html><html></html>", "f: This is an HTML page")]
    public void An_error_names_the_file_and_line(string document, string start) =>
        Assert.StartsWith(
            start,
            Assert.Throws<PortolanException>(() => RdfReader.Parse(document, "f")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused()
    {
        var zipped = Zip(Encoding.UTF8.GetBytes(Triples));

        Assert.All(Enumerable.Range(3, zipped.Length - 3), length =>
            Assert.Throws<PortolanException>(() =>
                RdfReader.Read(new MemoryStream(zipped[..length]), "f").ToList()
            )
        );
    }

    [Fact]
    public void A_mutated_document_is_read_or_refused()
    {
        var mutants = Mutations.Of([.. Documents.Select(row => Encoding.UTF8.GetBytes(row.Data))], 6000);

        var failures = mutants
            .Select(mutant => Record.Exception(() => RdfReader.Read(new MemoryStream(mutant), "f").ToList()))
            .ToList();

        Assert.Contains(null, failures);
        Assert.All(failures.OfType<Exception>(), failure =>
            Assert.True(failure is PortolanException, $"{failure}")
        );
    }

    private static string[] Lines(IEnumerable<Statement> statements) =>
        [.. statements.Select(s => $"{s.Subject} {s.Predicate} {s.Target}").Order(StringComparer.Ordinal)];

    private static byte[] Zip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            zip.Write(bytes);
        }

        return zipped.ToArray();
    }
}
