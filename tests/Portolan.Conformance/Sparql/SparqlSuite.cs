using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Testing;

namespace Portolan.Conformance.Queries;

/// <summary>The query evaluation tests of SPARQL 1.0 and 1.1: over files, and before each engine, direct and proxied.</summary>
/// <remarks>The options may name the stores to run on, such as <c>files</c> or <c>virtuoso</c>. <c>--misses</c> lists each miss.</remarks>
internal sealed class SparqlSuite : ISuite
{
    private const string Files = "files";
    private const int LongestDetail = 400;
    private const int MostMissesOverFiles = 6;

    private readonly List<(string Store, List<Outcome> Outcomes)> _runs = [];

    public string Name => "sparql";

    public async Task<bool> RunAsync(string checkout, IReadOnlyList<string> options)
    {
        var manifests = SparqlManifest.AllIn(checkout).ToList();
        var tests = manifests.SelectMany(manifest => manifest.EvaluationTests()).ToList();
        var data = new TestData(checkout, tests);
        var passed = ParsesAll([.. manifests.SelectMany(manifest => manifest.ValidQueries())], data);

        var engines = Enum.GetValues<EngineKind>()
            .Where(kind => options.Contains($"{kind}", StringComparer.OrdinalIgnoreCase))
            .ToList();
        var namesNoStore = engines.Count == 0 && !options.Contains(Files);
        if (namesNoStore || options.Contains(Files))
        {
            await RunOverFilesAsync(tests, data);
            passed &=
                _runs[0].Outcomes.Count(outcome => outcome.Verdict != Verdict.Right) <= MostMissesOverFiles;
        }

        foreach (
            var kind in namesNoStore ? [EngineKind.Virtuoso, EngineKind.Jena, EngineKind.Oxigraph] : engines
        )
        {
            await RunBeforeAsync(await Engines.GetAsync(kind), tests, data);
        }

        Print(listsMisses: options.Contains("--misses"));
        return passed;
    }

    private static bool ParsesAll(List<string> queries, TestData data)
    {
        var refused = 0;
        foreach (var query in queries)
        {
            try
            {
                LocalEngine.FormOf(data.TextOf(query), Prefixes.None);
            }
            catch (PortolanException refusal)
            {
                Console.WriteLine($"FAILED {query}: {refusal.Message}");
                refused++;
            }
        }

        Console.WriteLine(
            $"{queries.Count - refused} of the {queries.Count} valid queries of the syntax tests are parsed.\n"
        );
        return refused == 0;
    }

    private static string Write(IEnumerable<Statement> statements, RdfSyntax syntax) =>
        string.Concat(RdfWriter.Write([.. statements], syntax, Prefixes.None));

    private async Task RunOverFilesAsync(List<QueryTest> tests, TestData data)
    {
        using var folder = new ScratchFolder();
        var file = Path.Combine(folder.Path, "tests.nq");
        var quads = data.Graphs()
            .SelectMany(graph => graph.Statements.Select(each => each with { Graph = Term.Iri(graph.Iri) }));
        await File.WriteAllTextAsync(file, Write(quads, RdfSyntax.NQuads));
        await using var proxy = await ProxyHost.StartAsync("--data", file);
        await RunAllAsync("Portolan over files", proxy.Url + "/sparql", tests, data);
    }

    private async Task RunBeforeAsync(TestEngine engine, List<QueryTest> tests, TestData data)
    {
        foreach (var (iri, statements) in data.Graphs())
        {
            await engine.LoadIntoAsync(iri, Write(statements, RdfSyntax.NTriples));
        }

        await RunAllAsync($"{engine.Kind}, direct", engine.SparqlUrl, tests, data);
        foreach (var mode in new[] { "auto", "always" })
        {
            await using var proxy = await ProxyHost.StartAsync(
                "--upstream",
                engine.SparqlUrl,
                "--evaluate",
                mode,
                "--log-level",
                "none"
            );
            await RunAllAsync($"{engine.Kind}, `--evaluate {mode}`", proxy.Url + "/sparql", tests, data);
        }
    }

    private async Task RunAllAsync(string store, string url, List<QueryTest> tests, TestData data)
    {
        var tester = new QueryTester(data, url);
        List<Outcome> outcomes = [];
        foreach (var test in tests)
        {
            outcomes.Add(await tester.RunAsync(test));
        }

        _runs.Add((store, outcomes));
    }

    private void Print(bool listsMisses)
    {
        Console.WriteLine("| Store | Right | Right on property paths | Refused |\n|---|---|---|---|");
        foreach (var (store, outcomes) in _runs)
        {
            var paths = outcomes.FindAll(outcome => outcome.Test.IsAboutPaths);
            var refused = outcomes.Count(outcome => outcome.Verdict == Verdict.Refused);
            Console.WriteLine($"| {store} | {Score(outcomes)} | {Score(paths)} | {refused} |");
        }

        foreach (var (store, outcomes) in _runs.Where(_ => listsMisses))
        {
            foreach (var miss in outcomes.Where(outcome => outcome.Verdict != Verdict.Right))
            {
                var detail = miss.Detail.ReplaceLineEndings(" ");
                Console.WriteLine(
                    $"{store}: {miss.Test.Name}: {miss.Verdict}. {detail[..Math.Min(detail.Length, LongestDetail)]}"
                );
            }
        }

        static string Score(List<Outcome> outcomes) =>
            $"{outcomes.Count(outcome => outcome.Verdict == Verdict.Right)} of {outcomes.Count}";
    }
}
