using System.Text;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Sparql;

namespace Portolan.UnitTests.Gateway;

public sealed class DocumentCheckTests
{
    private static readonly string[] ErrorTrailers =
    [
        "\n##  Query cancelled due to timeout during execution   ##\n##  ****          Incomplete results           ****   ##\n",
        "\n!!!!>># An error has occurred while exporting the query result.\n",
        "java.util.concurrent.TimeoutException\n\tat java.util.concurrent.FutureTask.get(FutureTask.java:205)",
        "The query timed out.",
        "SPARQL-QUERY: queryStr=SELECT ?s { ?s ?p \"o\" }\njava.util.concurrent.ExecutionException: x\n"
            + "\tat a.B.<init>(B.java:1)\n\tat a.C.run(C.java:2)\n\t... 4 more\n",
    ];

    public static TheoryData<string, QueryForm, string> Documents { get; } =
        new()
        {
            {
                "application/sparql-results+json",
                QueryForm.Select,
                """{"head":{"vars":["s"]},"results":{"bindings":[{"s":{"value":"}\"\\\U0001F600"}}]},"meta":{"n":1e3}}"""
            },
            { "application/json; charset=utf-8", QueryForm.Ask, "\n{ \"head\": {}, \"boolean\": false }" },
            { "application/ld+json", QueryForm.Construct, """[{"@id":"urn:a","urn:p":[{"@value":null}]}]""" },
            {
                "application/sparql-results+xml",
                QueryForm.Select,
                "<?xml version='1.0'?><!-- <x> -->\n<sparql xmlns='urn:x'><head/><results></results></sparql>"
            },
            {
                "application/rdf+xml",
                QueryForm.Describe,
                "<!DOCTYPE r [<!ENTITY e 'x'>]><rdf:RDF xmlns:rdf='urn:x'><a>&e;</a></rdf:RDF>"
            },
            { "application/rdf+xml", QueryForm.Describe, "<rdf:RDF xmlns:rdf='http://example.org/'/>" },
            { "text/csv", QueryForm.Select, "s,o\r\nurn:a,\"x,\"\"\ny\"\r\n,\r\n" },
            { "text/tab-separated-values", QueryForm.Select, "?s\t?o\n<urn:a>\t\"x\\\"\"@en\n\t1\n" },
            { "text/tab-separated-values", QueryForm.Select, "\"s\"\t\"o\"\n\"urn:a\"\t\"x\ny\"\n" },
            {
                "text/turtle",
                QueryForm.Construct,
                "@prefix e: <urn:e#> .\nPREFIX f: <urn:f#>\n"
                    + "e:a a f:b\\#c ; e:p 1.5, true, '', \"\"\"x \"\" .\ny\"\"\"@en, [ e:q (e:r) ].\n"
            },
            {
                "application/n-triples",
                QueryForm.Construct,
                "<urn:a\"b> <urn:p> \"x\\\" .\"^^<urn:t> .\n_:b <urn:p> _:c .\n# end\n"
            },
        };

    [Theory]
    [MemberData(nameof(Documents))]
    public void A_whole_document_is_proved_in_pieces_of_any_size(string type, QueryForm form, string text) =>
        Assert.All(Enumerable.Range(1, text.Length), size =>
            Assert.Equal(Verdict.Whole, Judge(type, form, text, size))
        );

    [Theory]
    [MemberData(nameof(Documents))]
    public void Error_text_after_any_part_of_a_document_breaks_it(string type, QueryForm form, string text)
    {
        // A comment takes in anything to the end of its line, and a first line can be any header.
        var start = type.StartsWith("text/", StringComparison.Ordinal)
            ? text.IndexOf('\n', StringComparison.Ordinal) + 1
            : 0;
        var cuts = Enumerable
            .Range(start, text.Length - start + 1)
            .Where(cut => !text[..cut].Split('\n')[^1].StartsWith('#'));
        Assert.All(from cut in cuts from trailer in ErrorTrailers select text[..cut] + trailer, broken =>
            Assert.Equal(Verdict.Broken, Judge(type, form, broken, 7))
        );
    }

    [Theory]
    [MemberData(nameof(Documents))]
    public void A_cut_document_is_broken_unless_it_ends_between_statements(
        string type,
        QueryForm form,
        string text
    )
    {
        var hasLines = !DocumentCheck.For(type, form).ProvesItsOwnEnd;
        var cuts = Enumerable.Range(1, text.Length - 1).Select(length => text[..length]);
        Assert.All(
            cuts.Where(cut =>
                !hasLines
                || !(
                    cut.EndsWith('\n')
                    || cut.EndsWith('.')
                    || cut.EndsWith("f#>", StringComparison.Ordinal)
                    || cut.Contains("\n#", StringComparison.Ordinal)
                )
            ),
            cut => Assert.Equal(Verdict.Broken, Judge(type, form, cut, 5))
        );
    }

    [Theory]
    [InlineData("application/json", QueryForm.Select, """{"message":"Please sign in"}""")]
    [InlineData("application/json", QueryForm.Construct, """{"error":"timeout"}""")]
    [InlineData("application/xml", QueryForm.Select, "<html><body>Please sign in</body></html>")]
    [InlineData("text/plain", QueryForm.Construct, "Please sign in")]
    [InlineData("text/csv", QueryForm.Ask, "true")]
    [InlineData("text/csv", QueryForm.Select, "s,o\na,b,c\nd,e\n")]
    public void What_is_not_cut_but_no_answer_either_stays_unproved(
        string type,
        QueryForm form,
        string text
    ) => Assert.Equal(Verdict.Unproved, Judge(type, form, text, 3));

    [Fact]
    public void Noise_is_judged_alike_in_pieces_of_any_size()
    {
        var random = new Random(1);
        foreach (var (type, form, text) in Documents.Select(row => row.Data))
        {
            for (var round = 0; round < 300; round++)
            {
                var noise = text.ToCharArray();
                for (var edits = random.Next(1, 4); edits > 0; edits--)
                {
                    noise[random.Next(noise.Length)] = text[random.Next(text.Length)];
                }

                Assert.Equal(
                    Judge(type, form, new(noise), 1),
                    Judge(type, form, new(noise), random.Next(2, 200))
                );
            }
        }
    }

    private static Verdict Judge(string type, QueryForm form, string text, int size)
    {
        var check = DocumentCheck.For(type, form);
        foreach (var piece in Encoding.UTF8.GetBytes(text).Chunk(size))
        {
            check.Read(piece);
        }

        return check.Conclude();
    }
}
