using System.Text;
using System.Text.Json;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Dialects;
using Portolan.Sparql;

namespace Portolan.UnitTests.Results;

public sealed class ResultStreamTests
{
    private const string Json = """
        {"meta":{"results":[1]},"results":{"distinct":false,"bindings":[
          {"b":{"type":"uri","value":"urn:x:\u00e9"},"a":{"value":"1","type":"typed-literal","datatype":"urn:x:t"}},{},
          {"a":{"type":"literal","xml:lang":"de","value":"grün \"x\""},"b":{"type":"bnode","value":"b0"}}]},
         "head":{"link":[],"vars":["a","b","never"]}}
        """;

    private const string Csv =
        "\"s\",\"o\",\"what\",\"pt_end\"\n\"urn:x:a\",\"a \"\"b\"\",\r\nc\",\"@en\",\n"
        + "\"nodeID://b1\",7,\"^urn:x:t\",\n\"urn:x:a\",\"urn:x:é\",\"\",\n,,\"\",1\n";

    private static readonly Question Links = new(["s", "o"], _ => "") { Literals = ["o"] };

    [Fact]
    public async Task JSON_is_read_with_its_members_in_any_order() =>
        Assert.Equal(
            ["<urn:x:é> \"1\"^^<urn:x:t> -", "- - -", "_:b0 \"grün \\\"x\\\"\"@de -"],
            await ReadJsonAsync(Encoding.UTF8.GetBytes("\uFEFF" + Json))
        );

    [Fact]
    public async Task CSV_tells_IRIs_blank_nodes_and_literals_apart() =>
        Assert.Equal(
            [
                "<urn:x:a> \"a \\\"b\\\",\\r\\nc\"@en -",
                "_:b1 \"7\"^^<urn:x:t> -",
                "<urn:x:a> <urn:x:é> -",
                $"- - {Term.Of(1)}",
            ],
            await ReadCsvAsync(Encoding.UTF8.GetBytes(Csv))
        );

    [Fact]
    public async Task No_beginning_of_a_document_is_taken_for_the_whole()
    {
        var (json, csv) = (Encoding.UTF8.GetBytes(Json), Encoding.UTF8.GetBytes(Csv));
        for (var length = 0; length < json.Length; length++)
        {
            await Assert.ThrowsAsync<InvalidDataException>(() => ReadJsonAsync(json[..length]));
        }

        await Assert.ThrowsAsync<InvalidDataException>(() => ReadJsonAsync([.. json, .. "\nerror"u8]));
        for (var length = 0; length < csv.Length; length++)
        {
            Assert.DoesNotContain(
                $"- - {Term.Of(1)}",
                await OrNothingAsync(ReadCsvAsync(csv[..length])) ?? []
            );
        }
    }

    [Fact]
    public async Task Rows_of_any_length_cross_the_edges_of_the_buffer()
    {
        var random = new Random(1);
        string[] texts =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(i => new string(
                    random.GetItems<char>("aé\"\n,\\東", i % 100 == 0 ? 200_000 : random.Next(2000))
                )),
        ];
        var json = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                results = new
                {
                    bindings = texts.Select(value => new { o = new { type = "literal", value } }),
                },
            }
        );
        var csv =
            "s,o,what,pt_end\r\n"
            + string.Concat(
                texts.Select(text =>
                    $",\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\",^{Xsd.Text},\r\n"
                )
            );

        Assert.Equal(texts.Select(TermSyntax.Quote), await ReadJsonAsync(json));
        Assert.Equal(
            texts.Select(text => $"- {TermSyntax.Quote(text)} -"),
            await ReadCsvAsync(Encoding.UTF8.GetBytes(csv))
        );
    }

    [Fact]
    public async Task A_mutated_reply_is_read_or_called_broken()
    {
        var accepted = 0;
        foreach (
            var mutant in Mutations.Of([Encoding.UTF8.GetBytes(Json), Encoding.UTF8.GetBytes(Csv)], 10_000)
        )
        {
            accepted += await OrNothingAsync(ReadCsvAsync(mutant)) is null ? 0 : 1;
            if (await OrNothingAsync(ReadJsonAsync(mutant)) is { } rows)
            {
                accepted++;
                Assert.Equal(
                    JsonElement.Parse(mutant).GetProperty("results").GetProperty("bindings").GetArrayLength(),
                    rows.Length
                );
            }
        }

        Assert.InRange(accepted, 200, 9000);
    }

    [Fact]
    public async Task A_reply_past_the_limit_is_refused()
    {
        var reply = new ReplyBuffer(new MemoryStream(Encoding.UTF8.GetBytes(Json)), Json.Length - 1);

        var refusal = await Assert.ThrowsAsync<PortolanException>(() =>
            JsonResultsReader.ReadAsync(reply, new(), [], term => term, CancellationToken.None)
        );

        Assert.Contains("max-reply", refusal.Message, StringComparison.Ordinal);
    }

    private static async Task<string[]?> OrNothingAsync(Task<string[]> reading)
    {
        try
        {
            return await reading;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static async Task<string[]> ReadJsonAsync(byte[] reply)
    {
        var terms = new TermTable();
        return Show(
            (
                await JsonResultsReader.ReadAsync(
                    new(new MemoryStream(reply)),
                    terms,
                    [],
                    term => term,
                    CancellationToken.None
                )
            ).Rows,
            terms
        );
    }

    private static async Task<string[]> ReadCsvAsync(byte[] reply)
    {
        var terms = new TermTable();
        return Show(
            await new VirtuosoDialect().ReadAsync(
                Links,
                new(new MemoryStream(reply)),
                terms,
                CancellationToken.None
            ),
            terms
        );
    }

    private static string[] Show(List<int[]> rows, TermTable terms) =>
        [
            .. rows.Select(row =>
                string.Join(' ', row.Select(id => id == IGraphSource.Unbound ? "-" : terms[id].ToString()))
            ),
        ];
}
