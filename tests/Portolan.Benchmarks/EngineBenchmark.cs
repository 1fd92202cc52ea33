using System.Text.Json.Nodes;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>
/// WordNet on the engine at TEST_OTHER_URL, or else on Jena, against Virtuoso. Every answer must equal that of a file.
/// </summary>
internal static class EngineBenchmark
{
    private const double MostForFacets = 5;

    private static readonly string[] Prefixes =
    [
        "--prefix",
        $"wn={WordNet.Vocabulary}",
        "--prefix",
        $"s={WordNet.Synsets}",
    ];

    // What tells how an answer was reached, and not what it is.
    private static readonly string[] Incidental =
    [
        "stats",
        "specifications",
        "sparql",
        "asOf",
        "index",
        "note",
    ];

    private static readonly Work[] Works =
    [
        Facets("a wn:Noun"),
        Facets("a wn:Adverb"),
        Facets("wn:hypernym : s:02084071-n"),
        Facets("a wn:Noun and wn:hypernym : s:02084071-n"),
        Facets("a wn:Noun and trans wn:hypernym : s:02084071-n"),
        Facets("trans wn:hypernym : s:00015388-n"),
        Facets("a wn:Verb and not wn:hypernym : ?"),
        Facets("wn:partOf : wn:instanceOf : ?"),
        new("The 3,998 kinds of animal", "/region", [("seed", "s:00015388-n"), ("expr", "^wn:hypernym+")]),
        new("Map of the kinds of dog", "/map", [("seed", "s:02084071-n"), ("expr", "^wn:hypernym+")]),
        new(
            "Paths from dog to cat",
            "/paths",
            [("from", "s:02084071-n"), ("to", "s:02121620-n"), ("max-length", "4")]
        ),
        new("Two steps around dog", "/around", [("seed", "s:02084071-n"), ("radius", "2")]),
        new("Neighbours of dog", "/neighbours", [("seed", "s:02084071-n")]),
    ];

    [Benchmark("engines")]
    public static async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        var path = folder.PathOf("wordnet.nt");
        await File.WriteAllLinesAsync(path, WordNet.Triples());
        await using var file = await StartAsync("--data", path);
        await using var virtuoso = await StartAsync(EngineKind.Virtuoso);
        await using var other = await StartAsync(Engines.Given is [var given] ? given : EngineKind.Jena);
        foreach (var work in Works)
        {
            var expected = await AskAsync(file, work);
            var theirs = await TimeAsync(virtuoso, work, expected);
            var own = await TimeAsync(other, work, expected);
            var target = work.Route == "/facets" ? MostForFacets : (double?)null;
            Report.Row(work.Name, $"{own:G3} s", $"Virtuoso, {theirs:G3} s", own / theirs, atMost: target);
        }
    }

    private static Work Facets(string query) => new($"Facets of `{query}`", "/facets", [("q", query)]);

    private static async Task<ProxyProcess> StartAsync(EngineKind kind)
    {
        var engine = await Engines.GetAsync(kind);
        var graph = await engine.WordNetAsync();
        return await StartAsync("--upstream", $"{engine.SparqlUrl}?default-graph-uri={graph}");
    }

    private static Task<ProxyProcess> StartAsync(params string[] source) =>
        ProxyProcess.StartAsync(
            Distant.Published,
            [.. source, .. Prefixes, "--cache-ttl", "0", "--catalog", "off"]
        );

    private static Task<double> TimeAsync(ProxyProcess proxy, Work work, string expected) =>
        Report.MedianAsync(
            async () =>
            {
                if (await AskAsync(proxy, work) != expected)
                {
                    throw new InvalidOperationException(
                        $"{work.Name}: the answer differs from that of the file."
                    );
                }
            },
            runs: 3,
            warmUps: 1
        );

    private static async Task<string> AskAsync(ProxyProcess proxy, Work work)
    {
        var text = await proxy.GetTextAsync(
            work.Route,
            [.. work.Parameters, ("format", "json"), ("timeout", "90")]
        );
        var answer = JsonNode.Parse(text)!.AsObject();
        foreach (var member in Incidental)
        {
            answer.Remove(member);
        }

        return answer.ToJsonString();
    }

    private sealed record Work(string Name, string Route, (string Name, string Value)[] Parameters);
}
