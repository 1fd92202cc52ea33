using System.CommandLine;
using System.Text.Json;
using Portolan.EngineTests.Gateway;
using Portolan.EngineTests.Harness;
using Portolan.Proxy.Cli.Check;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Transport;
using Portolan.Testing;

namespace Portolan.EngineTests.Endpoints;

public sealed class CheckTests
{
    private const string Data = """
        <urn:x:harbour> <http://www.w3.org/2000/01/rdf-schema#label> "Harbour" ; <urn:x:has> [ <urn:x:depth> 7 ] .
        """;

    [Theory]
    [InlineData(EngineKind.Virtuoso, "virtuoso", VirtuosoServer.RowCap, true)]
    [InlineData(EngineKind.Jena, "jena", null, true)]
    [InlineData(EngineKind.Oxigraph, "oxigraph", null, false)]
    public async Task It_reports_an_engine_with_a_few_queries_that_only_read(
        EngineKind kind,
        string dialect,
        int? cap,
        bool namesBlankNodes
    )
    {
        var engine = await Engines.GetAsync(kind);
        var graph = await engine.LoadAsync(Data);
        await using var relay = await Relay.StartAsync(engine.SparqlUrl);
        var url = $"{relay.SparqlUrl}?default-graph-uri={graph}";

        var (exitCode, report) = await CheckAsJsonAsync("--upstream", url);

        Assert.Equal(0, exitCode);
        Assert.Equal(dialect, ValueOf(report, "engine").Text("name"));
        Assert.Equal(cap, ValueOf(report, "rowCap").GetProperty("rows").Deserialize<int?>());
        Assert.True(ValueOf(report, "methods").GetProperty("formPost").GetBoolean());
        Assert.Contains("csv", ValueOf(report, "formats").Deserialize<string[]>()!);
        Assert.False(ValueOf(report, "defaultGraph").GetProperty("empty").GetBoolean());
        Assert.True(ValueOf(report, "blankNodes").GetProperty("inSample").GetBoolean());
        Assert.Equal(namesBlankNodes, ValueOf(report, "blankNodes").GetProperty("addressable").GetBoolean());
        Assert.Equal(kind == EngineKind.Virtuoso, ValueOf(report, "takenOver").GetArrayLength() > 0);
        Assert.Equal(["--upstream", url, "--dialect", dialect], FlagsOf(report)[..4]);
        Assert.Equal(relay.Count, report.GetProperty("queries").GetInt32());
        Assert.InRange(relay.Count, 10, 25);
        Assert.DoesNotContain(relay.Requests, request => (request.Target + request.Body).Contains("update"));
    }

    [Fact]
    public async Task The_flags_that_it_prints_serve_data_that_is_only_in_named_graphs()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        await engine.LoadAsync("<urn:x:checked> <urn:x:by> <urn:x:check> .");

        var (exitCode, report) = await CheckAsJsonAsync(
            "--upstream",
            engine.SparqlUrl,
            "--dialect",
            "virtuoso",
            "--strict"
        );

        Assert.Equal(1, exitCode);
        Assert.Equal("warning", Finding(report, "engine").Text("status"));
        Assert.Equal("warning", Finding(report, "defaultGraph").Text("status"));
        Assert.EndsWith("/ds/update", ValueOf(report, "updateUrl").GetString());
        await using var proxy = await ProxyHost.StartAsync(FlagsOf(report));
        var region = new GraphAnswer(
            await proxy.GetJsonAsync("/region", ("seed", "urn:x:checked"), ("expr", "_"))
        );
        Assert.Equal(["urn:x:check"], region.Results);
    }

    [Fact]
    public async Task A_silent_cap_and_a_lack_of_POST_are_warnings_and_a_failed_probe_spoils_no_other()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        await using var relay = await Relay.StartAsync(engine.SparqlUrl);
        relay.Script = request =>
            request switch
            {
                { Method: "POST" } => Fault.Status(405),
                _ when request.Target.Contains("isBlank%28%3Fo") => Fault.Unavailable,
                _ when request.Target.Contains("VALUES") => Fault.RowCap(1000),
                _ => null,
            };

        var (exitCode, output) = await CheckAsync("--upstream", $"{relay.SparqlUrl}?key=secret");

        Assert.Equal(0, exitCode);
        Assert.Contains("warning  Methods        GET. Generated queries must fit in a URL", output);
        Assert.Contains("warning  Row cap        1,000 rows, and nothing says", output);
        Assert.Contains("unknown  Blank nodes    The endpoint answered 503.", output);
        Assert.Contains("ok       Formats        JSON, XML, CSV", output);
        Assert.StartsWith(
            $"  portolan --upstream '{relay.SparqlUrl}?key=HIDDEN",
            output.TrimEnd().Split('\n')[^1]
        );
        Assert.DoesNotContain("secret", output);
    }

    [Theory]
    [InlineData(401, "WWW-Authenticate: Digest realm=\"store\"", "--upstream-auth digest")]
    [InlineData(401, "WWW-Authenticate: Bearer", "--upstream-token-file")]
    [InlineData(404, "Server: nginx", "/DATASET/sparql (Fuseki)")]
    [InlineData(301, "Location: /moved/sparql", "/moved/sparql")]
    [InlineData(200, "Content-Type: text/html", "web page")]
    [InlineData(429, "Retry-After: 60", "429")]
    public async Task An_endpoint_that_cannot_be_used_gives_1_and_advice(
        int status,
        string header,
        string advice
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        endpoint.Answer(status, "", header);

        var (exitCode, report) = await CheckAsJsonAsync("--upstream", endpoint.Url);

        Assert.Equal(1, exitCode);
        Assert.False(report.GetProperty("usable").GetBoolean());
        Assert.Contains(advice, Finding(report, "connection").Text("text"));
        Assert.Empty(FlagsOf(report));
        Assert.InRange(endpoint.Requests.Count, 1, 5);
    }

    [Fact]
    public async Task An_endpoint_that_stalls_ends_the_check()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        endpoint.Script = (_, response) => Task.Delay(Timeout.Infinite, response.HttpContext.RequestAborted);

        var (exitCode, output) = await CheckAsync("--upstream", endpoint.Url, "--timeout", "0.4");

        Assert.Equal(1, exitCode);
        Assert.StartsWith("failed   Connection     No whole answer came in time.", output);
    }

    [Fact]
    public async Task Wrong_flags_are_all_named()
    {
        var refusal = await Assert.ThrowsAsync<SettingsException>(() => CheckAsync("--timeout", "0"));

        Assert.Collection(
            refusal.Faults,
            fault => Assert.Contains("--upstream", fault),
            fault => Assert.Contains("--timeout", fault)
        );
    }

    [Theory]
    [InlineData("https://query.wikidata.org/sparql", "Warning 5")]
    [InlineData("https://dbpedia.org/sparql", "Ok 25")]
    [InlineData("https://notdbpedia.org/sparql", " ")]
    public void The_limits_of_public_endpoints_are_known_without_a_request(string url, string expected)
    {
        var limits = PublicEndpoints.LimitsOf(new Uri(url), new UpstreamSettings());

        var connections = limits?.Flags.Single(flag => flag.Name == "upstream-connections").Value;
        Assert.Equal(expected, $"{limits?.Verdict} {connections}");
    }

    private static JsonElement Finding(JsonElement report, string topic) =>
        report.GetProperty("findings").GetProperty(topic);

    private static JsonElement ValueOf(JsonElement report, string topic) =>
        Finding(report, topic).GetProperty("value");

    private static string[] FlagsOf(JsonElement report) =>
        report.GetProperty("flags").Deserialize<string[]>()!;

    private static async Task<(int ExitCode, JsonElement Report)> CheckAsJsonAsync(params string[] flags)
    {
        var (exitCode, output) = await CheckAsync([.. flags, "--format", "json"]);
        return (exitCode, JsonElement.Parse(output));
    }

    private static async Task<(int ExitCode, string Output)> CheckAsync(params string[] flags)
    {
        await using var output = new StringWriter();
        var console = new InvocationConfiguration
        {
            Output = output,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };

        // A busy test machine must not make a probe run out of time.
        string[] patience = flags.Contains("--timeout") ? [] : ["--timeout", "240"];
        var exitCode = await new CheckCommand().Parse([.. flags, .. patience]).InvokeAsync(console);
        return (exitCode, output.ToString());
    }
}
