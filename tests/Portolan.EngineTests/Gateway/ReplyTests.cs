using System.IO.Compression;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Testing;

namespace Portolan.EngineTests.Gateway;

/// <summary>The endpoint's reply on its way to the client: judged, replaced and compressed.</summary>
public sealed class ReplyTests
{
    private const string Select = "GET /sparql?query=SELECT?s{?s?p?o}";

    private static readonly string Rows =
        "s\r\n" + string.Concat(Enumerable.Range(0, 2000).Select(i => $"urn:x:{i}\r\n"));

    private static readonly string StackTrace =
        "SPARQL-QUERY: queryStr=SELECT ?s { ?s ?p ?o }\njava.util.concurrent.TimeoutException\n"
        + string.Concat(
            Enumerable.Repeat("\tat java.util.concurrent.FutureTask.get(FutureTask.java:205)\n", 50)
        );

    [Theory]
    [InlineData("text/csv", "s\r\nurn:x:a\r\n")]
    [InlineData("text/tab-separated-values", "?s\n<urn:x:a>\n")]
    [InlineData("application/sparql-results+json", """{"head":{},"results":{"bindings":[""")]
    [InlineData("application/sparql-results+xml", "<sparql><results>")]
    [InlineData("application/n-triples", "<urn:x:a> <urn:x:p> <urn:x:b> .\n")]
    [InlineData("application/x-binary-rdf-results-table", "BRTR")]
    [InlineData("text/html", "<table>")]
    public async Task A_stack_trace_after_a_200_is_marked_or_aborted_and_never_cached(
        string type,
        string start
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(
            new WatchedClock(),
            "--response-hold-size",
            "0.01"
        );
        endpoint.Answer(200, start + StackTrace, $"Content-Type: {type}");
        Assert.Equal(
            "false",
            (await proxy.AskAsync(Select, "Portolan-Evaluate: never"))["Portolan-Complete"]
        );
        Assert.Equal(
            "false",
            (await proxy.AskAsync(Select, "Portolan-Evaluate: never"))["Portolan-Complete"]
        );

        // A reply past the hold has begun to reach the client when the engine fails.
        foreach (var coding in new[] { "identity", "br" })
        {
            var hasBegun = new TaskCompletionSource();
            endpoint.Script = async (_, response) =>
            {
                await ScriptedEndpoint.SendAsync(
                    response,
                    200,
                    start.PadLeft(100_000),
                    $"Content-Type: {type}"
                );
                await hasBegun.Task;
                await response.WriteAsync(StackTrace);
            };
            using var request = new HttpRequestMessage(HttpMethod.Get, Select["GET ".Length..]);
            request.Headers.Add("Portolan-Evaluate", "never");
            request.Headers.Add("Accept-Encoding", coding);
            using var response = await proxy.Client.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead
            );
            hasBegun.SetResult();

            await Assert.ThrowsAsync<HttpRequestException>(() => response.Content.ReadAsByteArrayAsync());
        }

        Assert.Equal(4, endpoint.Requests.Count);
    }

    [Fact]
    public async Task A_stack_trace_that_is_a_value_is_data()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync();
        endpoint.Answer(200, $"s\r\n\"{StackTrace}\"\r\n", "Content-Type: text/csv");

        Assert.Equal("", (await proxy.AskAsync(Select))["Portolan-Complete"]);
        Assert.StartsWith("Portolan; hit", (await proxy.AskAsync(Select))["Cache-Status"]);
    }

    [Fact]
    public async Task A_reply_says_that_the_endpoint_evaluated_it()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync();
        endpoint.Answer(200, Rows, "Content-Type: text/csv", "Portolan-Evaluated: someone");

        Exchange[] replies =
        [
            await proxy.AskAsync(Select),
            await proxy.AskAsync(Select),
            await proxy.AskAsync(Select, "Portolan-Evaluate: never"),
        ];

        Assert.All(replies, reply => Assert.Equal("endpoint", reply["Portolan-Evaluated"]));
        Assert.All(replies, reply => Assert.Contains("Portolan-Evaluate", reply["Vary"]));
        Assert.Equal(
            [false, false],
            endpoint.Requests.Select(request => request.Headers.ContainsKey("Portolan-Evaluate"))
        );
    }

    [Theory]
    [InlineData(418, "s\r\n", "X-None: 1", "ErrorStatus")]
    [InlineData(200, "s\r\nurn:", "X-None: 1", "Broken")]
    [InlineData(200, "s\r\nurn:x:a\r\n", "X-SPARQL-MaxRows: 1", "RowCap")]
    public async Task A_handlers_recovery_takes_the_place_of_a_failure(
        int status,
        string body,
        string header,
        string failure
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await ProxyHost.StartAsync(
            services => services.Insert(0, ServiceDescriptor.Singleton<IQueryHandler>(new FailureNamer())),
            "--upstream",
            endpoint.Url,
            "--response-hold",
            "60"
        );
        endpoint.Answer(status, body, "Content-Type: text/csv", header);

        Exchange[] replies = [await proxy.AskAsync(Select), await proxy.AskAsync(Select)];

        Assert.All(replies, reply =>
            Assert.Equal(
                (200, $"s\r\n{failure}\r\n", "portolan"),
                (reply.Status, reply.Body, reply["Portolan-Evaluated"])
            )
        );
        Assert.StartsWith("Portolan; hit", replies[1]["Cache-Status"]);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("br")]
    public async Task Replies_are_compressed_on_both_sides(string coding)
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync();
        endpoint.Script = (_, response) => SendPackedAsync(response, coding, Pack(coding, Rows));

        var plain = await proxy.AskAsync(Select);
        var packed = await proxy.AskAsync(Select, $"Accept-Encoding: {coding}");

        Assert.Contains(coding, endpoint.Requests.Single().Headers["Accept-Encoding"]);
        Assert.Equal((Rows, ""), (plain.Body, plain["Content-Encoding"]));
        Assert.Equal(coding, packed["Content-Encoding"]);
        using var unpacked = new StreamReader(
            Open(coding, new MemoryStream(packed.Content), CompressionMode.Decompress)
        );
        Assert.Equal(Rows, await unpacked.ReadToEndAsync());
        Assert.Equal(304, await proxy.StatusOfAsync(Select, $"If-None-Match: {packed["ETag"]}"));
    }

    [Fact]
    public async Task A_compressed_reply_that_lacks_its_end_is_no_answer()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await ProxyProcess.StartAsync(
            "--upstream",
            endpoint.Url,
            "--response-hold",
            "60"
        );
        endpoint.Script = (_, response) => SendPackedAsync(response, "gzip", Pack("gzip", Rows)[..^8]);

        Assert.Equal(502, await proxy.StatusOfAsync(Select, "Portolan-Evaluate: never"));
    }

    private static Task SendPackedAsync(HttpResponse response, string coding, byte[] packed)
    {
        response.ContentType = "text/csv";
        response.Headers.ContentEncoding = coding;
        return response.Body.WriteAsync(packed).AsTask();
    }

    private static Stream Open(string coding, Stream stream, CompressionMode mode) =>
        coding == "br" ? new BrotliStream(stream, mode) : new GZipStream(stream, mode);

    private static byte[] Pack(string coding, string text)
    {
        using var packed = new MemoryStream();
        using (var packer = Open(coding, packed, CompressionMode.Compress))
        {
            packer.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private sealed class FailureNamer : IQueryHandler
    {
        public bool Wants(SparqlRequest request) => false;

        public Task<HttpResponseMessage?> AnswerAsync(SparqlRequest request, HttpContext context) =>
            throw new NotSupportedException();

        public Task<HttpResponseMessage?> RecoverAsync(
            SparqlRequest request,
            HttpContext context,
            Reply failure
        )
        {
            var response = new HttpResponseMessage
            {
                Content = new StringContent($"s\r\n{failure.Failure}\r\n", null, "text/csv"),
            };
            response.Headers.Add(Reply.EvaluatedHeader, "portolan");
            return Task.FromResult<HttpResponseMessage?>(response);
        }
    }
}
