using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Endpoints;

public sealed class NeighbourCacheTests : IDisposable
{
    private const string Ns = RandomGraph.Ns;
    private const string Chain = $"@prefix : <{Ns}> . :a :p :b ; :q :x . :b :p :c . :c :p :d .";

    private static readonly (string, string)[] Closure = [("seed", Ns + "a"), ("expr", $"<{Ns}p>*")];
    private static readonly string[] Reached = [Ns + "a", Ns + "b", Ns + "c", Ns + "d"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Overlapping_requests_and_empty_answers_are_reused()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Chain);
        await served.AskAsync("/region", Closure);
        await served.AskAsync("/region", ("seed", Ns + "nothing"), ("expr", "_"));
        await served.AskAsync("/region", ("seed", Ns + "a"), ("expr", "_"));
        served.Relay.Reset();

        Assert.Equal(
            [Ns + "d"],
            (await served.AskAsync("/map", ("seed", Ns + "b"), ("expr", $"<{Ns}p>{{2}}"))).Results
        );
        Assert.Empty((await served.AskAsync("/region", ("seed", Ns + "nothing"), ("expr", "_"))).Results);
        Assert.Equal(
            [Ns + "b"],
            (
                await served.AskAsync("/region", ("seed", Ns + "a"), ("expr", "_"), ("exclude", Ns + "q"))
            ).Results
        );
        Assert.Equal(0, served.Relay.Count);
    }

    [Fact]
    public async Task An_entry_that_left_something_out_does_not_serve_a_request_that_wants_it()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Chain);
        await served.AskAsync("/region", ("seed", Ns + "a"), ("expr", "_"), ("exclude", Ns + "q"));

        Assert.Equal(
            [Ns + "b", Ns + "x"],
            (await served.AskAsync("/region", ("seed", Ns + "a"), ("expr", "_"))).Results
        );
    }

    [Fact]
    public async Task A_restart_reuses_the_disk_and_damage_to_it_changes_no_answer()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var graph = await engine.LoadAsync(Chain);
        Assert.NotEqual(0, await RequestsAsync(engine, graph, _folder.Path));
        Assert.Equal(0, await RequestsAsync(engine, graph, _folder.Path));

        var random = new Random(1);
        Func<byte[], byte[]>[] damages =
        [
            bytes =>
                System.Text.Encoding.Latin1.GetBytes(
                    System
                        .Text.Encoding.Latin1.GetString(bytes)
                        .Replace("example/c", "example/x", StringComparison.Ordinal)
                ),
            bytes => bytes[..(bytes.Length / 2)],
            bytes => [.. bytes.Select(_ => (byte)random.Next())],
        ];
        foreach (var damage in damages)
        {
            foreach (var file in Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories))
            {
                File.WriteAllBytes(file, damage(File.ReadAllBytes(file)));
            }

            Assert.NotEqual(0, await RequestsAsync(engine, graph, _folder.Path));
        }
    }

    [Fact]
    public async Task A_cache_folder_that_cannot_be_written_costs_only_speed()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);

        Assert.NotEqual(
            0,
            await RequestsAsync(
                engine,
                await engine.LoadAsync(Chain),
                Path.Combine(_folder.Write("file", ""), "cache")
            )
        );
    }

    [Fact]
    public async Task An_update_through_the_proxy_clears_the_neighbours()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Chain, "--allow-updates");
        await served.AskAsync("/region", Closure);

        using var update = await served.Proxy.PostAsync(
            "/sparql",
            ("update", $"INSERT DATA {{ GRAPH <{served.Dataset[0].Value}> {{ <{Ns}d> <{Ns}p> <{Ns}e> }} }}")
        );

        Assert.Equal(Reached.Append(Ns + "e"), (await served.AskAsync("/region", Closure)).Results);
    }

    [Fact]
    public async Task With_a_time_to_live_of_0_nothing_is_reused()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Chain,
            "--cache-ttl",
            "0",
            "--look-ahead",
            "0"
        );
        await served.AskAsync("/region", Closure);

        Assert.Equal(Reached.Length, (await served.AskAsync("/region", Closure)).UpstreamRequests);
    }

    private static async Task<int> RequestsAsync(TestEngine engine, string graph, string cache)
    {
        await using var proxy = await ProxyHost.StartAsync(
            "--upstream",
            engine.SparqlUrl,
            "--cache-dir",
            cache,
            "--log-level",
            "none"
        );
        var answer = new GraphAnswer(
            await proxy.GetJsonAsync("/region", [.. Closure, ("default-graph-uri", graph)])
        );
        Assert.Equal(Reached, answer.Results);
        return answer.UpstreamRequests;
    }
}
