using System.Text.Json;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>Paths, associations and facets, cold, on Virtuoso with 50 ms added to each request.</summary>
internal static class SearchBenchmarks
{
    public static async Task PathsAsync()
    {
        await PathsAsync("WordNet, dog to cat", null, WordNet.Dog, WordNet.Cat);
        await PathsAsync(
            "a generated web of influence",
            Influence(),
            "urn:test:person:1",
            "urn:test:person:6"
        );
        if (Environment.GetEnvironmentVariable("BENCH_PATHS")?.Split(' ') is [var file, var from, var to])
        {
            await PathsAsync(
                Path.GetFileName(file),
                RdfReader
                    .ReadFile(file)
                    .Select(triple => $"{triple.Subject} {triple.Predicate} {triple.Target} ."),
                from,
                to
            );
        }
    }

    public static async Task AssociationsAsync()
    {
        await using var distant = await Distant.StartAsync(EngineKind.Virtuoso);

        // The nodes are near enough to each other to be connected, as the answers of related queries are.
        var near = JsonElement
            .Parse(await distant.AskAsync("/around", ("seed", WordNet.Dog), ("radius", "3")))
            .GetProperty("nodes");
        string[] nodes = [.. near.EnumerateArray().Select(node => node.GetProperty("id").GetString()!)];
        new Random(1).Shuffle(nodes);
        var (few, some, many) = (await TimeAsync(10), await TimeAsync(50), await TimeAsync(230));
        Report.Row(
            "Associations of 230 nodes",
            $"{many:G3} s",
            $"those of 10 nodes, {few:G3} s",
            many / few,
            atMost: 23
        );

        await distant.ForgetAsync();
        var pairs = nodes[..50]
            .SelectMany((from, i) => nodes[(i + 1)..50], (from, to) => new[] { ("from", from), ("to", to) });
        var paired = await Report.SecondsAsync(() =>
            Distant.EachAsync(pairs, pair => distant.AskAsync("/paths", pair))
        );
        Report.Faster("Associations of 50 nodes", some, "/paths for each pair", paired, 5);

        Task<double> TimeAsync(int count) =>
            Report.MedianAsync(
                () => distant.AskAsync("/associations", [.. nodes[..count].Select(node => ("node", node))]),
                before: distant.ForgetAsync
            );
    }

    public static async Task FacetsAsync()
    {
        await using var distant = await Distant.StartAsync(EngineKind.Virtuoso);
        var time = await Report.MedianAsync(
            () => distant.AskAsync("/facets", ("q", $"a <{WordNet.Noun}>")),
            before: distant.ForgetAsync
        );
        Report.Row(
            "First facet view of WordNet's 82,115 nouns",
            $"{time:G3} s, {distant.Relay.Count} requests"
        );
    }

    /// <summary>Ten thousand people, of whom the first few hundred have most of the links, as in DBpedia's influences.</summary>
    private static IEnumerable<string> Influence()
    {
        var random = new Random(1);
        return Enumerable
            .Range(0, 40_000)
            .Select(i => $"{Person()} <urn:test:p{i % 4}> {Person()} .")
            .Distinct();

        string Person() => $"<urn:test:person:{(int)(10_000 * Math.Pow(random.NextDouble(), 2.2))}>";
    }

    private static async Task PathsAsync(string name, IEnumerable<string>? triples, string start, string to)
    {
        var graph = triples is null
            ? null
            : await (await Engines.GetAsync(EngineKind.Virtuoso)).LoadAsync(triples);
        await using var distant = await Distant.StartAsync(EngineKind.Virtuoso, graph: graph);
        var (answer, total) = (Array.Empty<byte>(), 0);
        var own = await Report.MedianAsync(
            async () =>
                answer = await distant.AskAsync(
                    "/paths",
                    ("from", start),
                    ("to", to),
                    ("max-length", "4"),
                    ("turns", "1"),
                    ("count", "true")
                ),
            warmUps: 5,
            before: distant.ForgetAsync
        );
        var queries = await distant.ReplayAsync(distant.Relay.Requests);
        var theirs = await Report.SecondsAsync(async () => total = await ByShapeAsync(distant, start, to));
        Report.Agree(JsonElement.Parse(answer).GetProperty("total").GetInt32(), total);
        Report.Faster(
            $"Paths of length 4, cold, {name} ({total:N0} found)",
            own,
            "a query a shape",
            theirs,
            graph is null ? null : 40
        );
        if (graph is not null)
        {
            Report.Faster("Their queries alone, with no proxy", queries, "a query a shape", theirs);
        }
    }

    /// <summary>
    /// RelFinder's way: a query for each length, place of the turn and first direction, paged past the row cap.
    /// </summary>
    private static async Task<int> ByShapeAsync(Distant distant, string start, string to)
    {
        var shapes =
            from length in Enumerable.Range(1, 4)
            from turn in Enumerable.Range(1, length)
            from starts in Enum.GetValues<Direction>()
            select (length, turn, starts);
        var paths = await Distant.EachAsync(shapes, async shape =>
        {
            string[] inner = [.. Enumerable.Range(1, shape.length - 1).Select(i => $"n{i}")];
            string[] nodes = [$"<{start}>", .. inner.Select(name => "?" + name), $"<{to}>"];
            var edges = Enumerable
                .Range(0, shape.length)
                .Select(i =>
                    (
                        (i < shape.turn) == (shape.starts == Direction.Out)
                            ? $"{nodes[i]} ?p{i} {nodes[i + 1]}"
                            : $"{nodes[i + 1]} ?p{i} {nodes[i]}"
                    ) + $" FILTER(!STRSTARTS(STR(?p{i}), \"http://www.w3.org/\"))"
                );
            var apart = nodes[1..^1]
                .SelectMany(node =>
                    nodes
                        .Except([node])
                        .Select(other => $"FILTER({node} != {other})")
                        .Append($"FILTER(!isLiteral({node}))")
                );
            var rows = new List<string>();
            while (
                rows.Count % VirtuosoServer.RowCap == 0
                && await distant.SelectAsync(
                    $"SELECT * {{ {string.Join(' ', edges.Concat(apart))} }} LIMIT {VirtuosoServer.RowCap} OFFSET {rows.Count}",
                    inner
                )
                    is [_, ..] page
            )
            {
                rows.AddRange(page.Select(row => string.Join(' ', row)));
            }

            return rows.ToArray();
        });
        return paths.Distinct().Count();
    }
}
