using System.Text.Json;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.Benchmarks.Large;

/// <summary>Builds the catalogue of real graphs under <c>--catalog auto</c>, and compares each count with the engine's own.</summary>
/// <remarks><c>BENCH_CATALOG</c> names RDF files, separated by spaces, to take instead of WordNet.</remarks>
internal static class ExactCountsBenchmark
{
    [Benchmark("catalog")]
    public static async Task RunAsync()
    {
        var files = Environment.GetEnvironmentVariable("BENCH_CATALOG")?.Split(' ');
        foreach (var kind in new[] { EngineKind.Virtuoso, EngineKind.Jena })
        {
            var engine = await Engines.GetAsync(kind);
            if (files is null)
            {
                await CompareAsync("WordNet", engine, await engine.WordNetAsync());
            }

            foreach (var file in files ?? [])
            {
                var lines = RdfReader
                    .ReadFile(file)
                    .Select(triple => $"{triple.Subject} {triple.Predicate} {triple.Target} .");
                await CompareAsync(Path.GetFileName(file), engine, await engine.LoadAsync(lines));
            }
        }
    }

    private static async Task CompareAsync(string name, TestEngine engine, string graph)
    {
        await using var proxy = await ProxyProcess.StartAsync(
            Distant.Published,
            "--upstream",
            engine.SparqlUrl,
            "--catalog",
            "auto"
        );
        var dataset = ("default-graph-uri", graph);
        JsonElement overview = default;
        JsonElement status = default;
        var seconds = await Report.SecondsAsync(async () =>
        {
            overview = await proxy.GetJsonAsync("/overview", dataset, ("top", "0"), ("timeout", "600"));
            status = await LargeEndpoint.AwaitBuildAsync(proxy, progress: 1, dataset);
        });

        var differences = CountsOf(overview).ToHashSet();
        var expected = await CountAsync(engine, graph);
        differences.SymmetricExceptWith(expected);
        Report.Row(
            $"The catalogue of {name} on {engine.Kind}, {status.GetProperty("labels").GetInt64():N0} labels",
            $"{seconds:G3} s, {status.GetProperty("requests")} requests",
            $"the engine's own {expected.Count:N0} counts",
            $"{differences.Count} differ",
            "none differs, nothing sampled",
            missed: differences.Count > 0 || status.GetProperty("sampled").GetBoolean()
        );
    }

    private static IEnumerable<string> CountsOf(JsonElement overview)
    {
        yield return Line(overview, "triples");
        foreach (var predicate in overview.GetProperty("predicates").EnumerateArray())
        {
            yield return Line(predicate, "id", "count");
        }

        foreach (var edge in overview.GetProperty("edges").EnumerateArray())
        {
            yield return Line(edge, "source", "predicate", "target", "count");
        }

        foreach (var type in overview.GetProperty("nodes").EnumerateArray())
        {
            yield return Line(type, "id", "count");
            foreach (var property in type.GetProperty("properties").EnumerateArray())
            {
                yield return $"{Line(type, "id")} {Line(property, "id", "count", "subjects")}";
            }
        }
    }

    private static string Line(JsonElement item, params string[] members) =>
        string.Join(' ', members.Select(member => item.GetProperty(member)));

    private static async Task<List<string>> CountAsync(TestEngine engine, string graph)
    {
        return
        [
            .. await SelectAsync("n", "(COUNT(*) AS ?n) { ?s ?p ?o }"),
            .. await SelectAsync("p n", "?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p"),
            .. await SelectAsync("c n", "?c (COUNT(*) AS ?n) { ?s a ?c } GROUP BY ?c"),
            .. await SelectAsync(
                "c p d n",
                "?c ?p ?d (COUNT(*) AS ?n) { ?s a ?c ; ?p ?o . ?o a ?d } GROUP BY ?c ?p ?d"
            ),
            .. await SelectAsync(
                "c p n m",
                "?c ?p (COUNT(*) AS ?n) (COUNT(DISTINCT ?s) AS ?m) { ?s a ?c ; ?p ?o } GROUP BY ?c ?p"
            ),
        ];

        async Task<IEnumerable<string>> SelectAsync(string columns, string select)
        {
            var variables = columns.Split(' ');
            var rows = await engine.SelectAsync($"SELECT {select}", graph);

            // Jena answers a grouping of nothing with a row that has only the counts.
            return rows.Where(row => row.Count == variables.Length)
                .Select(row => string.Join(' ', variables.Select(variable => row[variable])));
        }
    }
}
