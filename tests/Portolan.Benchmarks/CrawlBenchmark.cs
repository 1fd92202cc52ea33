using System.Globalization;
using System.Text.Json;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary><c>(_|^_){0,r}</c> from WordNet's "dog", against the thesis's crawler and against a query for each node.</summary>
internal static class CrawlBenchmark
{
    private const int QueryLength = 4000;

    private static readonly MemoryStream LastAnswer = new();

    public static async Task RunAsync()
    {
        (EngineKind, int)[] cases =
        [
            (EngineKind.Virtuoso, 50),
            (EngineKind.Virtuoso, 0),
            (EngineKind.Jena, 50),
            (EngineKind.Jena, 0),
        ];
        foreach (var (kind, delay) in cases)
        {
            await using var distant = await Distant.StartAsync(kind, delay);
            var (isMain, triples) = ((kind, delay) == (EngineKind.Virtuoso, 50), 0);
            var own = await Report.MedianAsync(
                () => CrawlAsync(distant, 6),
                warmUps: 5,
                before: distant.ForgetAsync
            );
            var requests = distant.Relay.Count;
            var cached = await Report.MedianAsync(() => CrawlAsync(distant, 6), warmUps: 5);
            Report.Agree(requests, distant.Relay.Count);
            var theirs = await Report.MedianAsync(
                async () => triples = await RingsAsync(6, ring => PbbbfsAsync(distant, ring)),
                runs: isMain ? 3 : 1,
                warmUps: 0
            );
            Report.Agree(
                JsonElement.Parse(LastAnswer.ToArray()).GetProperty("edges").GetArrayLength(),
                triples
            );
            Report.Faster(
                $"Cold crawl of radius 6, {kind}, {delay} ms ({triples:N0} triples, {requests} requests)",
                own,
                "PBBBFS",
                theirs,
                isMain ? 10 : null
            );
            if (isMain)
            {
                Report.Faster(
                    "Its queries alone, with no proxy",
                    await distant.ReplayAsync(await RoundsAsync(distant)),
                    "PBBBFS",
                    theirs
                );
                Report.Faster("The crawl, cached (no request)", cached, "PBBBFS", theirs, 100);
                Report.Memory("The proxy's peak over those crawls", distant.Proxy.Process.PeakMemory, 400);
                own = await Report.MedianAsync(() => CrawlAsync(distant, 5), before: distant.ForgetAsync);
                theirs = await Report.SecondsAsync(() =>
                    RingsAsync(5, ring => Distant.EachAsync(ring, node => TriplesAsync(distant, [node], "")))
                );
                Report.Faster("Cold crawl of radius 5", own, "a query a node", theirs, 50);
            }
        }
    }

    private static Task CrawlAsync(Distant distant, int radius) =>
        distant.AskAsync(LastAnswer, "/region", ("seed", WordNet.Dog), ("expr", $"(_|^_){{0,{radius}}}"));

    /// <summary>
    /// The queries of a cold crawl: for the four rings that it fetches at once, for the fifth, and for the sixth.
    /// </summary>
    private static async Task<List<IReadOnlyList<RelayedRequest>>> RoundsAsync(Distant distant)
    {
        await distant.ForgetAsync();
        var rounds = new List<IReadOnlyList<RelayedRequest>>();
        for (var radius = 4; radius <= 6; radius++)
        {
            await CrawlAsync(distant, radius);
            rounds.Add(distant.Relay.Requests);
            distant.Relay.Reset();
        }

        return rounds;
    }

    private static async Task<int> RingsAsync(int radius, Func<string[], Task<List<string[]>>> fetch)
    {
        var (seen, triples) = (new HashSet<string> { WordNet.Dog }, new HashSet<(string, string, string)>());
        for (string[] ring = [WordNet.Dog]; radius > 0; radius--)
        {
            var rows = await fetch(ring);
            triples.UnionWith(rows.Select(row => (row[0], row[1], row[2])));
            ring = [.. rows.SelectMany(row => new[] { row[0], row[2] }).Where(seen.Add)];
        }

        return triples.Count;
    }

    /// <summary>
    /// GraphHelper, 2.5.1: count each node's triples, then fetch them in units that fit a query's length and a reply.
    /// </summary>
    private static async Task<List<string[]>> PbbbfsAsync(Distant distant, string[] ring)
    {
        var counts = await Distant.EachAsync(Pack(ring.Select(node => (node, 0))), bucket =>
            distant.SelectAsync($"SELECT ?n (COUNT(*) AS ?c) {Where(bucket)} GROUP BY ?n", "n", "c")
        );
        return await Distant.EachAsync(
            Pack(counts.Select(row => (row[0], int.Parse(row[1], CultureInfo.InvariantCulture)))),
            unit => TriplesAsync(distant, unit, $"LIMIT {VirtuosoServer.RowCap}")
        );
    }

    private static IEnumerable<List<string>> Pack(IEnumerable<(string Node, int Rows)> nodes)
    {
        var (bucket, length, rows, room) = (new List<string>(), 0, 0, QueryLength - Where([]).Length - 50);
        foreach (var (node, own) in nodes)
        {
            if (bucket.Count > 0 && (length + node.Length + 3 > room || rows + own > VirtuosoServer.RowCap))
            {
                yield return bucket;
                (bucket, length, rows) = ([], 0, 0);
            }

            bucket.Add(node);
            (length, rows) = (length + node.Length + 3, rows + own);
        }

        yield return bucket;
    }

    private static async Task<string[][]> TriplesAsync(Distant distant, List<string> nodes, string limit) =>
        Array.ConvertAll(
            await distant.SelectAsync(
                $"SELECT ?n ?p (COALESCE(?o, ?s) AS ?m) (BOUND(?o) AS ?out) {Where(nodes)} {limit}",
                "n",
                "p",
                "m",
                "out"
            ),
            string[] (row) => row[3] is "1" or "true" ? row[..3] : [row[2], row[1], row[0]]
        );

    private static string Where(List<string> nodes) =>
        $"WHERE {{ VALUES ?n {{ {string.Concat(nodes.Select(node => $"<{node}> "))}}} "
        + "{ ?n ?p ?o FILTER(!isLiteral(?o) && !isBlank(?o)) } UNION { ?s ?p ?n FILTER(!isBlank(?s)) } "
        + "FILTER(!STRSTARTS(STR(?p), \"http://www.w3.org/\")) }";
}
