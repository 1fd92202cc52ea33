using System.Net;
using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Paths;

/// <summary>GraphDB's and QLever's path syntax, on engines that have neither.</summary>
public sealed class PathServiceTests
{
    private const string Ns = RoadMap.Ns;
    private const string Prologue =
        RoadMap.Prefix
        + "PREFIX path: <http://www.ontotext.com/path#> PREFIX ps: <https://qlever.cs.uni-freiburg.de/pathSearch/> ";

    private const string QLeverColumns =
        "_:p ps:algorithm ps:allPaths ; ps:pathColumn ?path ; ps:edgeColumn ?index ; ps:start ?s ; ps:end ?e";
    private const string Diamond =
        $"@prefix : <{Ns}> . :a :p :b, :c . :b :p :d ; :q :d . :c :p :e . :e :p :d . :d :p :a ; :name 'D' .";

    [Theory]
    [InlineData(null, 4)]
    [InlineData(EngineKind.Virtuoso, 1)]
    [InlineData(EngineKind.Jena, 1)]
    public async Task Both_syntaxes_equal_plain_enumeration(EngineKind? kind, int maps)
    {
        var paths = 0;
        for (var seed = 0; seed < maps; seed++)
        {
            var random = new Random(seed);
            var map = new RoadMap(random);
            await using var served = await ServeAsync(kind, map.Turtle);
            for (var round = 0; round < 15; round++)
            {
                paths += await CompareGraphDbAsync(served, map, random);
                paths += await CompareQLeverAsync(served, map, random);
            }
        }

        Assert.InRange(paths, 30, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task A_search_joins_with_the_rest_of_its_query(EngineKind? kind)
    {
        await using var served = await ServeAsync(kind, Diamond);
        (string Query, string Rows)[] cases =
        [
            (
                "SELECT * { SERVICE path:search { [] path:findPath path:shortestPath ; path:sourceNode :a ; path:destinationNode :d ; "
                    + "path:pathIndex ?a ; path:resultBindingIndex ?b ; path:propertyBinding ?c ; . } }",
                "a=0 b=0 c=p, a=0 b=1 c=p, a=1 b=0 c=p, a=1 b=1 c=q"
            ),
            (
                "SELECT ?d ?x { SERVICE path:search { <urn:path> path:findPath path:distance ; path:sourceNode ?x ; path:destinationNode ?y ; "
                    + "path:distanceBinding ?d } VALUES (?x ?y) { (:a 'D') (:e :b) (:c :nowhere) } }",
                "d=3 x=a, d=3 x=e"
            ),
            (
                "SELECT ?d ?n { ?x :q :d . SERVICE path:search { [] path:findPath path:distance ; path:sourceNode ?x ; path:destinationNode ?y ; "
                    + "path:distanceBinding ?d } ?y :name ?n }",
                "d=1 n=D"
            ),
            (
                $"SELECT * {{ SERVICE ps: {{ {QLeverColumns} ; ps:source :b, :c ; ps:target :d, :e ; ps:cartesian false ; {{ SELECT * {{ ?s :p ?e }} }} }} }}",
                "e=d index=0 path=0 s=b, e=e index=0 path=1 s=c"
            ),
            (
                $"SELECT ?s {{ SERVICE ps: {{ {QLeverColumns} ; ps:source :a ; ps:target :d ; ps:numPathsPerTarget 1 {{ ?s :p ?e }} }} }}",
                "s=a, s=b"
            ),
            (
                "SELECT ?x { ?x :q :d FILTER EXISTS { SERVICE path:search { [] path:findPath path:cycle ; path:sourceNode ?x } } }",
                "x=b"
            ),
        ];

        foreach (var (query, rows) in cases)
        {
            var answer = await SelectAsync(served, query);

            Assert.Equal((query, rows), (query, string.Join(", ", answer.Rows().Order()).Replace(Ns, "")));
            Assert.Contains(
                "Search for paths",
                await served.Proxy.GetTextAsync("/sparql/explain", ("query", Prologue + query))
            );
        }
    }

    [Fact]
    public async Task GraphDB_gives_an_edge_as_a_triple_term()
    {
        await using var served = await ServeAsync(null, Diamond);

        var answer = await SelectAsync(
            served,
            "SELECT (OBJECT(?edge) AS ?o) { SERVICE path:search { [] path:findPath path:shortestPath ; "
                + "path:sourceNode :c ; path:destinationNode :e ; path:resultBinding ?edge } }"
        );

        Assert.Equal([$"o={Ns}e"], answer.Rows());
    }

    [Fact]
    public async Task What_is_not_supported_is_named_and_never_reaches_the_endpoint()
    {
        await using var served = await ServeAsync(EngineKind.Jena, Diamond);
        (string Service, string Cause)[] cases =
        [
            ("path:search { [] path:findPath path:longestPath ; path:sourceNode :a }", "path:longestPath"),
            (
                "path:search { [] path:findPath path:allPaths ; path:sourceNode :a ; path:weight ?w }",
                "path:weight"
            ),
            ("path:search { [] path:findPath path:allPaths ; path:sourceNode ?x }", "path:sourceNode"),
            (
                "path:search { [] path:findPath path:allPaths ; path:sourceNode :a ; path:maxPathLength 'x' }",
                "path:maxPathLength"
            ),
            (
                "path:search { [] path:findPath path:allPaths ; path:sourceNode :a . SERVICE <urn:path> { ?s :p ?e } }",
                "path:startNode"
            ),
            ($"ps: {{ {QLeverColumns} ; ps:source :a }}", "pattern of an edge"),
            ($"ps: {{ {QLeverColumns} ; ps:start ?other {{ ?s :p ?e }} }}", "pathSearch:start"),
            ($"ps: {{ {QLeverColumns} ; ps:edgeProperty ?z {{ ?s :p ?e }} }}", "?z"),
            ($"ps: {{ {QLeverColumns} {{ SERVICE <urn:test:other> {{ ?s :p ?e }} }} }}", "SERVICE"),
        ];

        foreach (var (service, cause) in cases)
        {
            using var response = await served.GetAsync(
                "/sparql",
                ("query", $"{Prologue} SELECT * {{ SERVICE {service} }}")
            );

            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
            Assert.Contains(
                cause,
                await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken)
            );
        }

        Assert.DoesNotContain(served.Relay.Requests, request => request.Query.Contains("SERVICE"));
    }

    [Theory]
    [InlineData("graphdb", "endpoint", "portolan")]
    [InlineData("qlever", "portolan", "endpoint")]
    public async Task An_engine_gets_its_own_syntax_as_written(
        string engine,
        string graphDbGoesTo,
        string qLeverGoesTo
    )
    {
        var jena = await Engines.GetAsync(EngineKind.Jena);
        await using var proxy = await ProxyHost.StartAsync("--upstream", jena.SparqlUrl, "--dialect", engine);

        Assert.Equal(
            graphDbGoesTo,
            await AnswererAsync("path:search { [] path:findPath path:cycle ; path:sourceNode :a }")
        );
        Assert.Equal(
            qLeverGoesTo,
            await AnswererAsync($"ps: {{ {QLeverColumns} ; ps:source :a {{ ?s :p ?e }} }}")
        );

        // The explanation runs no query, so Jena is never asked to call the service.
        async Task<string> AnswererAsync(string service) =>
            (
                await proxy.GetJsonAsync(
                    "/sparql/explain",
                    ("query", $"{Prologue} SELECT * {{ SERVICE {service} }}")
                )
            ).Text("evaluated");
    }

    private static async Task<int> CompareGraphDbAsync(ServedGraph served, RoadMap map, Random random)
    {
        var algorithm = random.Pick(["allPaths", "shortestPath", "cycle"]);
        var source = random.Pick(map.Towns);
        var target = random.Pick(map.Towns);
        var (hasSource, hasTarget) =
            algorithm == "cycle" ? (true, false) : random.Pick([(true, true), (true, false), (false, true)]);
        var isUndirected = random.Next(3) == 0;
        var minLength = random.Pick([-1, 2]);
        var maxLength = random.Next(2, 6);
        var expected = (hasSource ? [source] : map.Towns)
            .SelectMany(map.WalksFrom)
            .Where(walk => IsCycle(walk) == (algorithm == "cycle") && (!hasTarget || walk[^1].End == target))
            .Where(walk =>
                walk.Length >= minLength && walk.Length <= maxLength && (isUndirected || IsForward(walk))
            );
        if (algorithm == "shortestPath")
        {
            expected = expected
                .GroupBy(walk => (walk[0].Start, walk[^1].End))
                .SelectMany(pair => pair.GroupBy(walk => walk.Length).MinBy(same => same.Key)!);
        }

        var query = $$"""
            SELECT * {
              VALUES (?x ?y) { ({{(hasSource ? $"<{source}>" : "UNDEF")}} {{(
                hasTarget ? $"<{target}>" : "UNDEF"
            )}}) }
              SERVICE path:search {
                <urn:path> path:findPath path:{{algorithm}} ; path:sourceNode ?x ; path:destinationNode ?y ;
                  path:minPathLength {{minLength}} ; path:maxPathLength {{maxLength}} ; path:bidirectional {{(
                isUndirected ? "true" : "false"
            )}} ;
                  path:startNode ?s ; path:endNode ?e ; path:exportBinding ?road ; path:pathIndex ?path ; path:resultBindingIndex ?index .
                SERVICE <urn:path> { ?road :start ?s ; :end ?e }
              }
            }
            """;

        // A loop is one cycle, whichever way it is taken.
        return await CompareAsync(
            served,
            query,
            expected.Where(walk => walk is not [{ IsForward: false } leg] || leg.Start != leg.End)
        );
    }

    private static Task<int> CompareQLeverAsync(ServedGraph served, RoadMap map, Random random)
    {
        string[] sources = [.. random.GetItems(map.Towns, random.Next(3)).Distinct()];
        string[] targets = [.. random.GetItems(map.Towns, random.Next(3)).Distinct()];
        var maxDepth = random.Pick([2, 99]);
        var expected = (sources.Length > 0 ? sources : map.Towns)
            .SelectMany(map.WalksFrom)
            .Where(walk => IsForward(walk) && !IsCycle(walk) && walk.Length <= maxDepth)
            .Where(walk => targets.Length == 0 || targets.Contains(walk[^1].End));
        var ends = sources
            .Select(town => $"ps:source <{town}> ;")
            .Concat(targets.Select(town => $"ps:target <{town}> ;"));
        var query = $$"""
            SELECT * {
              SERVICE ps: {
                {{QLeverColumns}} ; {{string.Join(' ', ends)}} ps:edgeProperty ?road ; {{(
                maxDepth == 2 ? "ps:maxDepth 2 ;" : ""
            )}}
                { SELECT * WHERE { ?road :start ?s . ?road :end ?e } }
              }
            }
            """;
        return CompareAsync(served, query, expected);
    }

    private static async Task<int> CompareAsync(ServedGraph served, string query, IEnumerable<Leg[]> expected)
    {
        var rows = (await SelectAsync(served, query)).GetProperty("results").Items("bindings");

        var found = rows.GroupBy(row => Cell(row, "path"))
            .Select(path => path.OrderBy(row => Cell(row, "index"), StringComparer.Ordinal))
            .Select(path =>
                string.Join(
                    ", ",
                    path.Select(row =>
                        $"{Cell(row, "index")} {Cell(row, "s")} {Cell(row, "road")} {Cell(row, "e")}"
                    )
                )
            );
        List<string> wanted =
        [
            .. expected.Select(walk =>
                string.Join(
                    ", ",
                    walk.Select((leg, i) => $"{i} {leg.Road.From} {Ns}road{leg.Road.Number} {leg.Road.To}")
                )
            ),
        ];
        Assert.True(
            wanted.Order().SequenceEqual(found.Order()),
            $"{query}\nWanted {string.Join('\n', wanted)}\nFound {string.Join('\n', found)}"
        );
        return wanted.Count;
    }

    /// <summary>An engine would take a SERVICE for an address to call, so the relay lets none through.</summary>
    private static async Task<ServedGraph> ServeAsync(EngineKind? kind, string triples)
    {
        var served = await ServedGraph.StartAsync(kind, triples);
        if (kind is not null)
        {
            served.Relay.Script = request => request.Query.Contains("SERVICE") ? Fault.Status(403) : null;
        }

        return served;
    }

    private static string Cell(JsonElement row, string name) => row.GetProperty(name).Text("value");

    private static bool IsCycle(Leg[] walk) => walk[0].Start == walk[^1].End;

    private static bool IsForward(Leg[] walk) => walk.All(leg => leg.IsForward);

    private static Task<JsonElement> SelectAsync(ServedGraph served, string query) =>
        served.Proxy.GetJsonAsync("/sparql", [.. served.Dataset, ("query", Prologue + query)]);
}
