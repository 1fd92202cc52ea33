using System.Text.Json;
using System.Text.Json.Nodes;
using Portolan.EngineTests.Harness;
using Portolan.EngineTests.Regions;
using Portolan.Graphs;
using Portolan.Testing;
using static Portolan.EngineTests.Harness.GraphAnswer;

namespace Portolan.EngineTests.Federation;

/// <summary>A random graph, dealt with overlaps over Virtuoso, Jena and a file, against the whole graph.</summary>
public sealed class FederationPropertyTests
{
    private const string SameAs = Owl.Namespace + "sameAs";

    private static readonly (string Name, EngineKind? Engine)[] Sources =
    [
        ("default", EngineKind.Virtuoso),
        ("file", null),
        ("jena", EngineKind.Jena),
    ];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task Regions_and_maps_are_the_whole_graphs_and_each_edge_names_its_sources(int seed)
    {
        var random = new Random(seed);
        var graph = new RandomGraph(random) { CanAsk = true };
        var holders = Deal(graph.Edges, random, blanksIn: Sources[seed * 2].Name);
        await using var served = await ServeAsync(holders);
        for (var round = 0; round < 20; round++)
        {
            var path = PlainPath.Random(random, graph, 3);
            string[] seeds = [random.Pick(RandomGraph.Iris), random.Pick(RandomGraph.Iris)];
            (string, string)[] request =
            [
                .. seeds.Select(node => ("seed", node)),
                ("expr", path.Text),
                ("labels", "true"),
            ];
            TestContext.Current.TestOutputHelper?.WriteLine($"{string.Join(' ', seeds)} {path.Text}");
            var expected = PlainRegion.At(seeds).Then(path.Forward);
            HashSet<string> kept = [.. seeds, .. expected.Ends.Keys];

            var region = new GraphAnswer(await served.AskAsync("/region", request));
            var map = new GraphAnswer(await served.AskAsync("/map", request));

            Assert.Equal(Sorted(expected.Visited.Select(hop => hop.Triple).Distinct()), Sorted(region.Edges));
            Assert.Equal(Sorted(expected.Ends.Keys), region.Results);
            Assert.Equal(
                region.Edges.Select(edge => holders[edge]),
                region.Json.Items("edges").Select(ServedSources.SourcesOf)
            );
            Assert.Equal(
                Sorted(PlainGoodMap.Of(expected.Visited.Select(hop => (hop.From, hop.To)), kept)),
                map.Pairs
            );
            Assert.Equal(
                map.Edges.Select(edge => SourcesOfRoutes(edge, expected.Visited, kept, holders)),
                map.Json.Items("edges").Select(ServedSources.SourcesOf)
            );
        }
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public async Task Every_operation_answers_as_over_the_whole_graph(int seed, bool sameAs)
    {
        var random = new Random(seed);
        var labels = RandomGraph.Iris.Select(
            (iri, index) =>
                new Edge(iri, Rdfs.Label.Value, $"\"{(index % 2 == 0 ? "red" : "green")} thing {index}\"")
        );
        List<Edge> edges = [.. new RandomGraph(random).Edges.Where(edge => !HasBlank(edge)), .. labels];
        await using var whole = await ServedGraph.StartAsync(
            null,
            NTriples(edges),
            "--prefix",
            $"={RandomGraph.Ns}"
        );
        await using var served = await ServeAsync(
            Deal(sameAs ? WithAliases(edges, random) : edges, random, blanksIn: "file")
        );
        for (var round = 0; round < 2; round++)
        {
            foreach (var (route, request) in Requests(random, ranksByCounts: !sameAs))
            {
                TestContext.Current.TestOutputHelper?.WriteLine(RunningProxy.Target(route, request));
                var expected = await whole.Proxy.GetJsonAsync(route, request);

                var actual = await served.AskAsync(route, [.. request, ("same-as", $"{sameAs}")]);

                Assert.Equal(WithoutProvenance(expected), WithoutProvenance(actual));
            }
        }
    }

    /// <param name="ranksByCounts">Predicates are counted as they are stated, and merging nodes does not change that.</param>
    private static IEnumerable<(string Route, (string, string)[] Request)> Requests(
        Random random,
        bool ranksByCounts
    )
    {
        string[] nodes = [.. RandomGraph.Iris];
        random.Shuffle(nodes);
        var type = random.Pick(RandomGraph.Classes);
        yield return (
            "/region",
            [("seed", nodes[0]), ("expr", $"(_|^_){{1,2}}[a <{type}>]"), ("labels", "true")]
        );
        yield return ("/map", [("seed", nodes[0]), ("expr", "_*[ASK { ?ctx ?p ?o FILTER(?o = 7) }]")]);
        yield return (
            "/paths",
            [("from", nodes[0]), ("to", nodes[1]), ("max-length", "3"), ("count", "true")]
        );
        yield return ("/paths", [("from", nodes[1]), ("to", nodes[2]), ("mode", "shortest")]);
        yield return ("/paths", [("from", nodes[2]), ("until", $"[a <{type}>]"), ("max-length", "2")]);
        yield return (
            "/paths",
            [("from", nodes[1]), ("to", nodes[0]), ("max-length", "3"), ("step", "{ ?from :p|^:q|:r ?to }")]
        );
        yield return ("/around", [("seed", nodes[0]), ("radius", "2"), ("literals", "true")]);
        yield return ("/around", [("seed", nodes[1]), ("radius", "2"), ("terms", "green")]);
        yield return ("/nested", [("seed", nodes[0]), ("depth", "2"), ("limit", "2")]);
        yield return ("/neighbours", [("seed", nodes[0]), ("seed", nodes[1])]);
        yield return ("/search", [("q", "red thing")]);
        yield return ("/search", [("q", "thing"), ("class", type)]);
        yield return ("/region", [("seed", $"green thing {1 + (2 * random.Next(5))}"), ("expr", "_")]);
        if (ranksByCounts)
        {
            yield return ("/associations", [.. nodes[..3].Select(node => ("node", node)), ("budget", "6")]);
            yield return (
                "/paths",
                [("from", nodes[0]), ("to", nodes[1]), ("max-length", "3"), ("rank", "rarity")]
            );
        }
    }

    /// <summary>Gives each triple to one, two or all of the sources. Those with a blank node stay together.</summary>
    private static Dictionary<Edge, string[]> Deal(IEnumerable<Edge> edges, Random random, string blanksIn)
    {
        return edges.Distinct().ToDictionary(edge => edge, edge => HasBlank(edge) ? [blanksIn] : SomeNames());

        string[] SomeNames() =>
            Sorted(Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Pick(Sources).Name).Distinct());
    }

    /// <summary>Gives each IRI a chain of two aliases, which sort after it, and states each triple of any of the three.</summary>
    private static List<Edge> WithAliases(List<Edge> edges, Random random)
    {
        var links = RandomGraph.Iris.SelectMany(iri =>
            new Edge[] { new(iri, SameAs, $"{iri}~1"), new($"{iri}~2", SameAs, $"{iri}~1") }
        );
        return
        [
            .. links,
            .. edges.Select(edge =>
                edge with
                {
                    Source = AnyAlias(edge.Source),
                    Target = AnyAlias(edge.Target),
                }
            ),
        ];

        string AnyAlias(string id) => RandomGraph.Iris.Contains(id) ? id + random.Pick(["", "~1", "~2"]) : id;
    }

    private static bool HasBlank(Edge edge) => edge.Source[0] == '_' || edge.Target[0] == '_';

    private static string NTriples(IEnumerable<Edge> edges)
    {
        return string.Join(
            '\n',
            edges.Select(edge => $"{Write(edge.Source)} <{edge.Predicate}> {Write(edge.Target)} .")
        );

        static string Write(string id) => id[0] is '"' or '_' ? id : $"<{id}>";
    }

    private static Task<ServedSources> ServeAsync(Dictionary<Edge, string[]> holders) =>
        ServedSources.StartAsync(
            Sources.Select(source => new Part(
                source.Name,
                source.Engine,
                NTriples(holders.Keys.Where(edge => holders[edge].Contains(source.Name)))
            ))
        );

    /// <summary>The sources of every hop that lies between the ends of a map's edge, past no kept node.</summary>
    private static string[] SourcesOfRoutes(
        Edge edge,
        HashSet<Hop> hops,
        HashSet<string> kept,
        Dictionary<Edge, string[]> holders
    )
    {
        var after = Spread(edge.Source, hop => (hop.From, hop.To));
        var before = Spread(edge.Target, hop => (hop.To, hop.From));
        var between = hops.Where(hop =>
            hop.From != hop.To && after.Contains(hop.From) && before.Contains(hop.To)
        );
        return Sorted(between.SelectMany(hop => holders[hop.Triple]).Distinct());

        HashSet<string> Spread(string start, Func<Hop, (string Near, string Far)> ends)
        {
            HashSet<string> reached = [start];
            for (var known = 0; known < reached.Count; )
            {
                known = reached.Count;
                reached.UnionWith([
                    .. hops.Select(ends)
                        .Where(hop => reached.Contains(hop.Near) && !kept.Contains(hop.Far))
                        .Select(hop => hop.Far),
                ]);
            }

            return reached;
        }
    }

    private static string WithoutProvenance(JsonElement answer)
    {
        var root = JsonNode.Parse(answer.GetRawText())!;
        Strip(root);
        return root.ToJsonString();

        static void Strip(JsonNode? node)
        {
            if (node is JsonArray items)
            {
                items.ToList().ForEach(Strip);
            }
            else if (node is JsonObject members)
            {
                Array.ForEach(["sources", "sameAs", "specifications", "stats"], name => members.Remove(name));
                members.ToList().ForEach(member => Strip(member.Value));
            }
        }
    }
}
