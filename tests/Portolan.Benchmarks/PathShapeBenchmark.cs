using System.Text.Json;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>Property paths on WordNet, in the commonest shapes of Wikidata's logs. Jena gives the right answers.</summary>
/// <remarks>The shapes and their counts are those of WDBench (Angles, Buil Aranda, Hogan, Rojas and Vrgoč, 2022).</remarks>
internal static class PathShapeBenchmark
{
    private const string Prologue = $"PREFIX : <{WordNet.Vocabulary}> ";
    private const int LoggedPerQuery = 9;

    // LEAF is a random noun, and CLASS a noun a few steps above one.
    private static readonly (int Logged, string Pattern)[] Shapes =
    [
        (171, "?s :instanceOf/:hypernym* CLASS"),
        (148, "?s :hypernym* CLASS"),
        (82, "LEAF :hypernym* ?o"),
        (40, "?s :hypernym+ CLASS"),
        (27, "?s (:hypernym|:instanceOf)* CLASS"),
        (15, "?s :hypernym/:hypernym CLASS"),
        (10, "?s :entails|:causes ?o"),
        (9, "?s :partOf*/:hypernym* CLASS"),
        (7, "?s :hypernym/:hypernym* CLASS"),
        (6, "LEAF :derivation/:hypernym* ?o"),
        (4, "?s :entails+ ?o"),
    ];

    [Benchmark("path-shapes")]
    public static async Task RunAsync()
    {
        await using var distant = await Distant.StartAsync(EngineKind.Virtuoso);
        var jena = await Engines.GetAsync(EngineKind.Jena);
        var graph = await jena.WordNetAsync();
        var queries = Queries();
        foreach (var query in queries)
        {
            await distant.AskAsync("/sparql", ("query", query));
        }

        List<double> own = [];
        List<double> theirs = [];
        foreach (var query in queries)
        {
            var right = Bag(await jena.SelectAsync(query, graph));
            await distant.ForgetAsync();
            var reply = Array.Empty<byte>();
            var proxied = await Report.SecondsAsync(async () =>
                reply = await distant.AskAsync("/sparql", ("query", query))
            );
            if (!right.SequenceEqual(Bag(reply)))
            {
                throw new InvalidOperationException($"The answer is wrong: {query}");
            }

            var direct = await Report.SecondsAsync(async () =>
                reply = await distant.AskEngineAsync(query, Http.JsonResults)
            );
            if (reply is [(byte)'{' or (byte)'\n', ..] && right.SequenceEqual(Bag(reply)))
            {
                own.Add(proxied);
                theirs.Add(direct);
            }
        }

        Report.Row($"{queries.Count} path queries, right", $"{queries.Count}", $"Virtuoso, {own.Count}");
        Report.Row(
            "Cold median of those that Virtuoso gets right, 50 ms",
            $"{Median(own):G3} s",
            $"Virtuoso, {Median(theirs):G3} s",
            Median(own) / Median(theirs),
            atMost: 1.5
        );
    }

    private static double Median(List<double> times) => times.Order().ElementAt(times.Count / 2);

    private static List<string> Queries()
    {
        var random = new Random(1);
        var parents = WordNet
            .Triples()
            .Select(line => line.Split(' '))
            .Where(triple =>
                triple[1] == $"<{WordNet.Hypernym}>" && triple[0].EndsWith("-n>", StringComparison.Ordinal)
            )
            .DistinctBy(triple => triple[0])
            .ToDictionary(triple => triple[0], triple => triple[2]);
        var nouns = parents.Keys.ToList();
        var patterns = Shapes.SelectMany(shape =>
            Enumerable.Repeat(shape.Pattern, (shape.Logged + LoggedPerQuery - 1) / LoggedPerQuery)
        );
        return [.. patterns.Select(pattern => $"{Prologue}SELECT * {{ {Fill(pattern)} }}")];

        string Fill(string pattern)
        {
            var leaf = nouns[random.Next(nouns.Count)];
            var above = leaf;
            for (var steps = random.Next(1, 5); steps > 0; steps--)
            {
                above = parents.GetValueOrDefault(above, above);
            }

            return pattern
                .Replace("LEAF", leaf, StringComparison.Ordinal)
                .Replace("CLASS", above, StringComparison.Ordinal);
        }
    }

    private static List<string> Bag(byte[] json) =>
        Bag(
            JsonElement
                .Parse(json)
                .GetProperty("results")
                .GetProperty("bindings")
                .EnumerateArray()
                .Select(row =>
                    row.EnumerateObject()
                        .ToDictionary(cell => cell.Name, cell => cell.Value.GetProperty("value").GetString()!)
                )
        );

    private static List<string> Bag(IEnumerable<IReadOnlyDictionary<string, string>> rows) =>
        [
            .. rows.Select(row => $"{row.GetValueOrDefault("s")} {row.GetValueOrDefault("o")}")
                .Order(StringComparer.Ordinal),
        ];
}
