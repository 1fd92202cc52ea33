using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Testing;

namespace Portolan.EngineTests.Catalog;

public sealed class OverviewTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Library = $"""
        @prefix : <{Ns}> .
        :ann a :Author ; :wrote :one, :two ; :name "Ann" .
        :bob a :Author ; :wrote :three .
        :one a :Book ; :heldBy :town . :two a :Book . :three a :Book .
        :town a :Library .
        """;

    public static TheoryData<EngineKind?, int?> SourcesAndRowCaps =>
        new()
        {
            { null, null },
            { EngineKind.Virtuoso, null },
            { EngineKind.Virtuoso, 6 },
            { EngineKind.Jena, null },
            { EngineKind.Jena, 6 },
            { EngineKind.Oxigraph, null },
        };

    [Theory]
    [MemberData(nameof(SourcesAndRowCaps))]
    public async Task Every_count_is_that_of_the_definition(EngineKind? kind, int? rowCap)
    {
        for (var seed = 0; seed < 2; seed++)
        {
            var graph = new RandomGraph(new Random(seed));
            await using var served = await ServedGraph.StartAsync(kind, graph.NTriples, "--catalog", "off");
            if (rowCap is { } rows)
            {
                served.Relay.Script = request =>
                    request.Query.Contains("ORDER BY", StringComparison.Ordinal)
                        ? null
                        : Testing.Fault.RowCap(rows);
            }

            using var budget = new Budget();
            var dataset = new Dataset([.. served.Dataset.Select(parameter => parameter.Value)], []);
            var catalog = (ISourceCatalog)served.Proxy.Services.GetService(typeof(ISourceCatalog))!;
            var statistics = await catalog.SurveyAsync(new Visit(budget) { Dataset = dataset });

            Assert.False(statistics.Sampled);
            Assert.Equal(Plainly(graph.Edges).Order(), Lines(statistics).Order());
        }
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task It_shows_classes_and_their_links_in_every_format(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Library, "--catalog", "auto");
        var routes = CatalogRoutes.Of(served);

        var all = await routes.OverviewAsync();
        Assert.Equal(
            ["Book 3", "Author 2", "Library 1"],
            all.Items("nodes").Select(node => $"{node.Text("id")[Ns.Length..]} {node.Number("count")}")
        );
        Assert.Equal(
            ["wrote 3", "heldBy 1"],
            all.Items("edges").Select(edge => $"{edge.Text("predicate")[Ns.Length..]} {edge.Number("count")}")
        );
        Assert.False(all.Flag("sampled"));
        Assert.NotEmpty(all.Text("asOf"));

        var top = await routes.OverviewAsync(("top", "2"));
        Assert.Equal([Ns + "wrote"], top.Texts("edges", "predicate"));
        Assert.Contains("2 of 3", top.Text("note"), StringComparison.Ordinal);
        Assert.Equal(
            [Ns + "Library", Ns + "Book"],
            (await routes.OverviewAsync(("class", Ns + "Library"))).Texts("nodes", "id")
        );
        Assert.Contains(
            "Boook",
            (await routes.OverviewAsync(("class", Ns + "Boook"))).Text("note"),
            StringComparison.Ordinal
        );

        const string Partitions = """
            PREFIX void: <http://rdfs.org/ns/void#>
            SELECT ?n { [] a void:Dataset ; void:triples 11 ; void:classPartition [ void:entities ?n ] ;
                           void:propertyPartition [ void:property <http://t.example/wrote> ; void:triples 3 ] } ORDER BY ?n
            """;
        var described = await served.Proxy.GetJsonAsync(
            "/.well-known/void",
            [.. served.Dataset, ("query", Partitions)]
        );
        Assert.Equal(["n=1", "n=2", "n=3"], described.Rows());
        foreach (var format in Exploration.Formats.Delivery.Formats)
        {
            var text = await served.Proxy.GetTextAsync(
                "/overview",
                [.. served.Dataset, ("format", format.Name)]
            );
            Assert.Contains("Author", text, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Virtuosos_own_graphs_stay_out_and_a_triple_in_two_graphs_makes_one_link()
    {
        using var server = await VirtuosoServer.StartAsync();
        string[] graphs = [await server.Engine.LoadAsync(Library), await server.Engine.LoadAsync(Library)];
        await using var proxy = await ProxyHost.StartAsync(
            "--upstream",
            server.SparqlUrl,
            "--catalog",
            "full"
        );
        var routes = new CatalogRoutes(proxy);
        await routes.AwaitAsync("ready");

        var overview = await routes.OverviewAsync();

        Assert.Equal([Ns + "Book", Ns + "Author", Ns + "Library"], overview.Texts("nodes", "id"));
        Assert.Equal([3, 1], overview.Items("edges").Select(edge => edge.Number("count")));
        Assert.Equal(graphs.Order(), overview.Texts("graphs", "id").Order());
        Assert.Empty(await routes.FindAsync("QuadMapFormat"));
    }

    [Fact]
    public async Task An_endpoint_that_claims_a_billion_triples_is_sampled_by_few_and_bounded_queries()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var graph = await engine.LoadAsync(new LargeStore(600).Lines());
        await using var served = await ServedGraph.OverAsync(engine, graph, "--catalog", "auto");
        var billion = Testing.Fault.Edit(
            (_, body) => System.Text.RegularExpressions.Regex.Replace(body, "\"\\d{4}\"", "\"1000000000\"")
        );
        served.Relay.Script = request => IsCountOfAll(request) ? billion : null;
        var routes = CatalogRoutes.Of(served);

        var status = await routes.BuildAsync();
        var overview = await routes.OverviewAsync();

        Assert.True(overview.Flag("sampled"));
        Assert.True(status.Flag("sampled"));
        Assert.Equal(1_000_000_000, overview.Number("triples"));
        Assert.Equal(LargeStore.LargestClass, overview.Texts("nodes", "id")[0]);
        Assert.NotEmpty(overview.Items("edges"));
        Assert.InRange(served.Relay.Count, 1, 200);
        Assert.Equal(1, served.Relay.PeakConcurrency);
        Assert.All(
            served.Relay.Requests.Where(request =>
                request.Query.Contains("?s ", StringComparison.Ordinal) && !IsCountOfAll(request)
            ),
            request => Assert.Contains("LIMIT", request.Query, StringComparison.Ordinal)
        );

        static bool IsCountOfAll(RelayedRequest request) =>
            request.Query == "SELECT (COUNT(*) AS ?n) WHERE { ?s ?p ?o }";
    }

    [Fact]
    public async Task An_endpoint_that_cannot_count_itself_is_asked_to_only_once()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Library, "--catalog", "auto");
        served.Relay.Script = request => IsUnbounded(request) ? Testing.Fault.Status(504) : null;
        var routes = CatalogRoutes.Of(served);

        await routes.BuildAsync();
        var overview = await routes.OverviewAsync();

        Assert.True(overview.Flag("sampled"));
        Assert.Equal([Ns + "Book", Ns + "Author", Ns + "Library"], overview.Texts("nodes", "id"));
        Assert.Single(served.Relay.Requests, IsUnbounded);

        static bool IsUnbounded(RelayedRequest request) =>
            request.Query.Contains("?s ", StringComparison.Ordinal)
            && !request.Query.Contains("LIMIT", StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_full_build_is_not_held_to_the_time_limit_of_a_requests_queries()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Library,
            "--catalog",
            "full",
            "--crawl-timeout",
            "0.01",
            "--dialect",
            "jena"
        );
        served.Relay.Delay = TimeSpan.FromMilliseconds(20);

        Assert.False((await CatalogRoutes.Of(served).BuildAsync()).Flag("sampled"));
    }

    [Fact]
    public async Task An_endpoint_that_is_down_makes_it_an_error_that_names_the_cause()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Library,
            "--catalog",
            "auto",
            "--crawl-retries",
            "0"
        );
        served.Relay.Script = _ => Testing.Fault.Unavailable;

        using var failed = await served.GetAsync("/overview");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, failed.StatusCode);
        Assert.Contains(
            "503",
            (await CatalogRoutes.Of(served).StatusAsync()).Text("error"),
            StringComparison.Ordinal
        );

        served.Relay.Reset();
        Assert.Equal(11, (await CatalogRoutes.Of(served).OverviewAsync()).Number("triples"));
    }

    private static IEnumerable<string> Lines(StoreStatistics statistics) =>
        [
            $"{statistics.Triples} triples, {statistics.Resources} resources, {statistics.Literals} literals",
            .. statistics.Predicates.Select(pair => $"{pair.Key} {pair.Value}"),
            .. statistics.Links.Select(link => $"{link}"),
            .. statistics.Hubs.Select(hub => $"hub {hub.Key} {hub.Value}"),
            .. from type in statistics.Classes
            from shared in type.Value.Types
            select $"{type.Key} and {shared.Key} {shared.Value}",
            .. from type in statistics.Classes
            from usage in type.Value.Outgoing
            select $"{type.Key} out {usage.Key} {usage.Value}",
            .. from type in statistics.Classes
            from usage in type.Value.Incoming
            select $"{type.Key} in {usage.Key} {usage.Value}",
        ];

    private static IEnumerable<string> Plainly(HashSet<Edge> edges)
    {
        var types = edges
            .Where(edge => edge.Predicate == Rdf.Type.Value)
            .ToLookup(edge => edge.Source, edge => edge.Target);
        var nodes = edges
            .SelectMany(edge => new[] { edge.Source, edge.Target })
            .Distinct()
            .ToLookup(RandomGraph.IsLiteral);
        return
        [
            $"{edges.Count} triples, {nodes[false].Count()} resources, {nodes[true].Count()} literals",
            .. from own in edges.GroupBy(edge => edge.Predicate)
            let objects = own.Select(edge => edge.Target).Distinct()
            let subjects = own.DistinctBy(edge => edge.Source).Count()
            select $"{own.Key} {new PredicateCounts(own.Count(), subjects, objects.Count(), objects.Count(RandomGraph.IsLiteral))}",
            .. from edge in edges
            from source in types[edge.Source]
            from target in types[edge.Target]
            group edge by (source, edge.Predicate, target) into own
            select $"{new ClassLink(own.Key.source, own.Key.Predicate, own.Key.target, own.Count())}",
            .. from hub in edges.CountBy(edge => edge.Target)
            where hub.Key.StartsWith(Ns, StringComparison.Ordinal)
            select $"hub {hub.Key} {hub.Value}",
            .. from node in types
            from first in node
            from second in node
            group node by (first, second) into own
            select $"{own.Key.first} and {own.Key.second} {own.Count()}",
            .. Usages("out", edge => edge.Source),
            .. Usages("in", edge => edge.Target),
        ];

        IEnumerable<string> Usages(string direction, Func<Edge, string> end) =>
            from edge in edges
            from type in types[end(edge)]
            group end(edge) by (type, edge.Predicate) into own
            select $"{own.Key.type} {direction} {own.Key.Predicate} {new Usage(own.Distinct().Count(), own.Count())}";
    }
}
