using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.RegularExpressions;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Catalog;

public sealed class KeepingTests : IAsyncLifetime
{
    private const string Kant = RandomGraph.Ns + "kant";
    private const string KantsLabel = $"<{Kant}> <{Rdfs.Namespace}label> \"Immanuel Kant\" .";
    private const string HumesLabel = $"<{RandomGraph.Ns}hume> <{Rdfs.Namespace}label> \"David Hume\" .";

    private readonly ScratchFolder _cache = new();
    private TestEngine _engine = null!;
    private Relay _relay = null!;
    private string _graph = "";

    private int Builds =>
        _relay.Requests.Count(request =>
            request.Query.Contains("SELECT ?s ?k ?text", StringComparison.Ordinal)
        );

    public async ValueTask InitializeAsync()
    {
        _engine = await Engines.GetAsync(EngineKind.Virtuoso);
        _graph = await _engine.LoadAsync($"{KantsLabel} <{Kant}> a <{RandomGraph.Ns}Person> . {HumesLabel}");
        _relay = await Relay.StartAsync(_engine.SparqlUrl);
    }

    public async ValueTask DisposeAsync()
    {
        await _relay.DisposeAsync();
        _cache.Dispose();
    }

    [Fact]
    public async Task Auto_starts_at_the_first_search_and_off_keeps_none()
    {
        await using var auto = await StartAsync();
        await auto.GetJsonAsync(
            "/region",
            ("seed", Kant),
            ("expr", "rdfs:label"),
            ("default-graph-uri", _graph)
        );
        Assert.Equal("none", (await Routes(auto).StatusAsync()).Text("state"));
        Assert.Equal([Kant], await Routes(auto).FindAsync("kant"));
        Assert.Equal(2, (await Routes(auto).AwaitAsync("ready")).Number("labels"));

        auto.Client.DefaultRequestHeaders.CacheControl = new CacheControlHeaderValue { NoCache = true };
        Assert.False((await Routes(auto).SearchAsync("kant")).TryGetProperty("asOf", out _));

        await using var off = await StartAsync("--catalog", "off");
        Assert.Equal(3, (await Routes(off).OverviewAsync()).Number("triples"));
        Assert.Equal("none", (await Routes(off).StatusAsync()).Text("state"));
    }

    [Fact]
    public async Task An_update_makes_it_stale_also_for_the_next_process()
    {
        await using (var proxy = await StartAsync("--allow-updates"))
        {
            await Routes(proxy).BuildAsync();
            await Http.TextAsync(
                await proxy.PostAsync(
                    "/sparql",
                    ("update", $"DELETE DATA {{ GRAPH <{_graph}> {{ {HumesLabel} }} }}")
                )
            );
            Assert.Equal("stale", (await Routes(proxy).StatusAsync()).Text("state"));
        }

        await using var next = await StartAsync();
        Assert.Equal("stale", (await Routes(next).StatusAsync()).Text("state"));
        Assert.Empty(await Routes(next).FindAsync("hume"));
        Assert.Equal(1, (await Routes(next).AwaitAsync("ready")).Number("labels"));
    }

    [Fact]
    public async Task Metrics_tell_its_state_labels_and_requests()
    {
        await using var proxy = await StartAsync("--allow-updates");
        await Routes(proxy).BuildAsync();

        Assert.Equal(1, await MetricAsync("ready"));
        Assert.Equal(0, await MetricAsync("builds_running"));
        Assert.Equal(2, await MetricAsync("labels"));
        Assert.Equal(1, await MetricAsync("build_duration_seconds_count"));
        Assert.Equal(_relay.Count, await MetricAsync("requests_total"));
        Assert.InRange(await MetricAsync("age_seconds"), 0, 600);

        await Http.TextAsync(await proxy.PostAsync("/sparql", ("update", $"CLEAR GRAPH <{_graph}>")));
        Assert.Equal(0, await MetricAsync("ready"));
        Assert.Equal(1, await MetricAsync("stale"));

        async Task<int> MetricAsync(string name)
        {
            var sample = new Regex($"portolan_catalog_{name}{{.*source=\"default\".*}} (\\d+)");
            var value = sample.Match(await proxy.GetTextAsync("/metrics")).Groups[1].Value;
            return int.Parse(value, CultureInfo.InvariantCulture);
        }
    }

    [Fact]
    public async Task A_check_finds_an_edit_behind_the_proxy_that_keeps_the_number_of_triples()
    {
        await using var proxy = await StartAsync("--catalog-check", "0.2");
        await Routes(proxy).BuildAsync();

        await _engine.UpdateAsync($"DELETE DATA {{ GRAPH <{_graph}> {{ {KantsLabel} }} }}");
        await _engine.UpdateAsync(
            $"INSERT DATA {{ GRAPH <{_graph}> {{ {KantsLabel.Replace("Immanuel", "I.", StringComparison.Ordinal)} }} }}"
        );

        await Routes(proxy).AwaitAsync("stale");
    }

    [Fact]
    public async Task Rebuilding_needs_the_right_to_update()
    {
        await using var reader = await StartAsync();
        using var refused = await reader.PostAsync("/catalog", ("default-graph-uri", _graph));
        Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);

        await using var writer = await StartAsync("--allow-updates");
        var first = await Routes(writer).BuildAsync();
        using var accepted = await writer.PostAsync("/catalog", ("default-graph-uri", _graph));
        Assert.Equal(HttpStatusCode.Accepted, accepted.StatusCode);
        Assert.NotEqual(first.Text("asOf"), (await Routes(writer).AwaitAsync("ready")).Text("asOf"));
        Assert.Equal(2, Builds);
    }

    [Fact]
    public async Task The_verb_builds_what_a_server_then_uses()
    {
        var printed = await Command.OutputAsync(
            ProxyProcess.Binary,
            [
                "catalog",
                "--upstream",
                _relay.SparqlUrl,
                "--cache-dir",
                _cache.Path,
                "--default-graph-uri",
                _graph,
            ]
        );

        await using var proxy = await StartAsync();
        Assert.Equal(
            JsonElement.Parse(printed).Text("asOf"),
            (await Routes(proxy).SearchAsync("kant")).Text("asOf")
        );
        Assert.Equal(1, Builds);
    }

    [Theory]
    [InlineData("COUNT(DISTINCT ?o) AS ?n")]
    [InlineData("SELECT ?s ?k ?text")]
    public async Task A_killed_build_goes_on_without_asking_again(string killedAt)
    {
        _graph = await _engine.LoadAsync(
            Enumerable
                .Range(0, 12_000)
                .Select(number => $"<{_graph}:{number}> <{Rdfs.Namespace}label> \"n{number}\" .")
        );
        var reached = new TaskCompletionSource();
        var toPass = killedAt.Contains("?k", StringComparison.Ordinal) ? 1 : 0;
        _relay.Script = request =>
            request.Query.Contains(killedAt, StringComparison.Ordinal)
            && toPass-- == 0
            && reached.TrySetResult()
                ? Testing.Fault.Hang
                : null;
        await using (var killed = await ProxyProcess.StartAsync(Flags("--allow-updates")))
        {
            await Http.TextAsync(await killed.PostAsync("/catalog", ("default-graph-uri", _graph)));
            await reached.Task.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
        }

        var answered = _relay.Requests.SkipLast(1).Select(request => request.Query).Where(IsBulky).ToList();
        _relay.Reset();
        await using var proxy = await StartAsync();

        Assert.Equal(12_000, (await Routes(proxy).BuildAsync()).Number("labels"));
        Assert.NotEmpty(answered);
        Assert.Empty(answered.Intersect(_relay.Requests.Select(request => request.Query)));

        static bool IsBulky(string query) =>
            query.Contains("GROUP BY", StringComparison.Ordinal)
            || query.Contains("SELECT ?s ?k ?text", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Two_replicas_build_once_whether_they_share_a_Redis_or_a_folder(bool byRedis)
    {
        using var redis = byRedis ? await RedisServer.StartAsync() : null;
        using var otherCache = new ScratchFolder();
        string[] shared = redis is null ? [] : ["--redis", redis.Address, "--redis-timeout", "30"];
        await using var first = await StartAsync(shared);
        await using var second = await StartAsync([
            .. shared,
            "--cache-dir",
            byRedis ? otherCache.Path : _cache.Path,
        ]);

        var statuses = await Task.WhenAll(Routes(first).BuildAsync(), Routes(second).BuildAsync());

        Assert.Equal(1, Builds);
        Assert.Equal(statuses[0].Text("asOf"), statuses[1].Text("asOf"));
        Assert.Equal([Kant], await Routes(first).FindAsync("imanuel"));
        Assert.Equal([Kant], await Routes(second).FindAsync("imanuel"));
    }

    [Fact]
    public async Task One_identitys_catalogue_reaches_no_other_and_ends_with_its_credentials()
    {
        var mayRead = "Bearer ann";
        _relay.Script = request =>
            request.Headers.GetValueOrDefault("Authorization") == mayRead ? null : Testing.Fault.Status(401);
        await using var proxy = await StartAsync("--catalog-check", "0.2");
        proxy.Client.DefaultRequestHeaders.Authorization = new("Bearer", "ann");
        await Routes(proxy).BuildAsync();
        Assert.Equal("none", (await CatalogRoutes.Of(proxy, "urn:test:other").StatusAsync()).Text("state"));

        proxy.Client.DefaultRequestHeaders.Authorization = new("Bearer", "bob");
        Assert.Equal("none", (await Routes(proxy).StatusAsync()).Text("state"));
        foreach (var target in new[] { "/search?q=kant&", "/overview?" })
        {
            using var refused = await proxy.GetAsync($"{target}default-graph-uri={_graph}");
            Assert.False(refused.IsSuccessStatusCode);
        }

        mayRead = "nobody";
        proxy.Client.DefaultRequestHeaders.Authorization = new("Bearer", "ann");
        await Routes(proxy).AwaitAsync("none");
    }

    [Theory]
    [InlineData("catalog.json.gz")]
    [InlineData("*.cfs")]
    [InlineData("segments_*")]
    public async Task A_damaged_file_costs_a_rebuild_and_no_answer(string files)
    {
        await using (var proxy = await StartAsync())
        {
            await Routes(proxy).BuildAsync();
        }

        var path = Assert.Single(Directory.GetFiles(_cache.Path, files, SearchOption.AllDirectories));
        var bytes = await File.ReadAllBytesAsync(path, TestContext.Current.CancellationToken);
        bytes.AsSpan(bytes.Length / 2, 16).Fill(0xFF);
        await File.WriteAllBytesAsync(path, bytes, TestContext.Current.CancellationToken);

        await using var next = await StartAsync();
        Assert.Equal([Kant], await Routes(next).FindAsync("kant"));
        await Routes(next).AwaitAsync("ready");
        Assert.Equal(2, Builds);
    }

    [Fact]
    public async Task An_index_that_is_emptied_while_in_use_is_rebuilt()
    {
        await using var proxy = await StartAsync();
        await Routes(proxy).BuildAsync();
        foreach (var path in Directory.GetFiles(_cache.Path, "*.cfs", SearchOption.AllDirectories))
        {
            await Command.OutputAsync("truncate", "--size=0", path);
        }

        Assert.Equal([Kant], await Routes(proxy).FindAsync("kant"));
        await Routes(proxy).BuildAsync();
        Assert.Equal(2, Builds);
    }

    [Fact]
    public async Task Without_a_disk_to_write_to_it_is_kept_in_memory()
    {
        _cache.Write("catalog", "A file stands where the folder should be.");
        await using var proxy = await StartAsync();

        var status = await Routes(proxy).BuildAsync();

        Assert.Equal(status.Text("asOf"), (await Routes(proxy).SearchAsync("imanuel")).Text("asOf"));
    }

    private string[] Flags(params string[] more) =>
        [
            "--upstream",
            _relay.SparqlUrl,
            "--crawl-rate",
            "0",
            "--cache-dir",
            _cache.Path,
            "--catalog",
            "auto",
            .. more,
        ];

    private Task<ProxyHost> StartAsync(params string[] more) => ProxyHost.StartAsync(Flags(more));

    private CatalogRoutes Routes(RunningProxy proxy) => CatalogRoutes.Of(proxy, _graph);
}
