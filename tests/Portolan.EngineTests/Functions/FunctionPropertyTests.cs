using System.Text;
using Portolan.EngineTests.Harness;
using Portolan.Exploration.Functions;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Functions;

/// <summary>Each piece of a query has a twin in which the functions' values are plain data, and Jena answers that one.</summary>
public sealed class FunctionPropertyTests
{
    private const string Ns = RandomGraph.Ns;
    private const string Prologue =
        $"PREFIX : <{Ns}> PREFIX pt: <urn:portolan:> PREFIX rdfs: <{Rdfs.Namespace}>\n";
    private const string Map = "SERVICE pt:map { pt:args pt:seed ?b ; pt:expr ':q{2}' . ?b pt:reaches ?c }";

    private static readonly string[] Starts =
    [
        "?a :p ?b .",
        "?a :p|:r ?b .",
        "?a :p ?b . ?a :r [] .",
        "{ ?a :p ?b } UNION { ?b :r ?a }",
        "VALUES ?b { :n1 :n2 :n2 } ?a :p ?b .",
        "?a :p ?b FILTER(?a != :n1)",
        "{ SELECT DISTINCT ?a ?b { ?a :p/:r ?b } }",
    ];

    private static readonly (string Call, string Twin)[] Calls =
    [
        ("BIND(pt:degree(?b) AS ?c)", "?b :degree ?c ."),
        (
            "FILTER(pt:degree(?a) > pt:degree(?b))",
            "FILTER EXISTS { ?a :degree ?i . ?b :degree ?j FILTER(?i > ?j) }"
        ),
        ("BIND(pt:label(?b) AS ?c)", "OPTIONAL { ?b rdfs:label ?c }"),
        ("BIND(pt:distance(?a, ?b, ':q*') AS ?c)", "OPTIONAL { [] :from ?a ; :to ?b ; :alongQ ?c }"),
        ("BIND(pt:distance(?b, :n0) AS ?c)", "OPTIONAL { [] :from ?b ; :to :n0 ; :anyhow ?c }"),
        ("FILTER(pt:reachable(?b, ':q+', ?a))", "FILTER EXISTS { ?b :q+ ?a }"),
        ("FILTER(!pt:reachable(?b, ':q/:p', :n3))", "FILTER NOT EXISTS { ?b :q/:p :n3 }"),
        (
            "FILTER(pt:interest(?b, 'odd') = 5)",
            "FILTER EXISTS { ?b rdfs:label ?text FILTER(CONTAINS(?text, 'odd')) }"
        ),
        (Map, "?b :reaches ?c ."),
        ($"OPTIONAL {{ {Map} }}", "OPTIONAL { ?b :reaches ?c }"),
        (
            $"OPTIONAL {{ {Map} ?c :p ?d FILTER(?d != ?a) }}",
            "OPTIONAL { ?b :reaches ?c . ?c :p ?d FILTER(?d != ?a) }"
        ),
        ($"{{ {Map} }} UNION {{ ?b :r ?c }}", "{ ?b :reaches ?c } UNION { ?b :r ?c }"),
        ($"FILTER NOT EXISTS {{ {Map} }}", "FILTER NOT EXISTS { ?b :reaches ?c }"),
        (
            $"{{ SELECT ?b (COUNT(?c) AS ?d) {{ ?b :r [] . {Map} }} GROUP BY ?b }}",
            "{ SELECT ?b (COUNT(?c) AS ?d) { ?b :r [] ; :reaches ?c } GROUP BY ?b }"
        ),
        (
            "MINUS { SERVICE pt:region { pt:args pt:seed :n1 ; pt:expr ':q*' . [] pt:result ?b } }",
            "MINUS { :n1 :q* ?b }"
        ),
        ($"{Map} SERVICE pt:around {{ pt:args pt:seed ?c . ?c :r ?d }}", "?b :reaches ?c . ?c :r ?d ."),
        ("SERVICE SILENT pt:region { pt:args pt:seed ?b ; pt:expr '((' . ?b :q ?c }", ""),
    ];

    private static readonly string[] Ends =
    [
        "",
        "",
        "?b :r ?e .",
        "OPTIONAL { ?b :r ?e }",
        "FILTER(?a != ?b)",
        "OPTIONAL { ?a rdfs:label ?e } FILTER(!BOUND(?e))",
    ];

    private static readonly string[] Forms =
    [
        "SELECT * { # }",
        "SELECT ?b ?c { # }",
        "SELECT DISTINCT ?c { # }",
        "SELECT ?b (COUNT(*) AS ?n) (COUNT(DISTINCT ?c) AS ?m) { # } GROUP BY ?b",
        "SELECT ?a ?b { # } ORDER BY DESC(?a) ?b LIMIT 4 OFFSET 1",
        "ASK { # }",
        "SELECT ?a { # } GROUP BY ?a HAVING(COUNT(*) > 1)",
    ];

    private static readonly (string Call, string Twin)[] Whole =
    [
        ("SELECT ?a (pt:degree(?a) AS ?n) { ?a :p [] }", "SELECT ?a ?n { ?a :p [] ; :degree ?n }"),
        (
            "SELECT ?a { ?a :p ?b } ORDER BY DESC(pt:degree(?a)) ?a LIMIT 5",
            "SELECT ?a { ?a :p ?b ; :degree ?n } ORDER BY DESC(?n) ?a LIMIT 5"
        ),
        (
            "SELECT ?a (pt:degree(?a) AS ?n) { ?a :p ?b } ORDER BY ?a LIMIT 5 OFFSET 2",
            "SELECT ?a ?n { ?a :p ?b ; :degree ?n } ORDER BY ?a LIMIT 5 OFFSET 2"
        ),
        (
            "SELECT (pt:degree(?a) AS ?n) (COUNT(?b) AS ?m) { ?a :p ?b } GROUP BY ?a",
            "SELECT ?n (COUNT(?b) AS ?m) { ?a :p ?b ; :degree ?n } GROUP BY ?a ?n"
        ),
        (
            "SELECT (SUM(pt:degree(?b)) AS ?s) (MAX(pt:degree(?a)) AS ?m) { ?a :p ?b }",
            "SELECT (SUM(?j) AS ?s) (MAX(?i) AS ?m) { ?a :p ?b ; :degree ?i . ?b :degree ?j }"
        ),
    ];

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task Queries_with_functions_give_the_rows_that_Jena_gives_for_their_twins(EngineKind? kind)
    {
        var random = new Random(7);
        var (data, values) = Generate(random);
        var jena = await Engines.GetAsync(EngineKind.Jena);
        await using var served = await ServedGraph.StartAsync(kind, data, "--bucket-nodes", "5");
        await using var plain = await ServedGraph.OverAsync(jena, await jena.LoadAsync(data + values));
        var generated = Enumerable
            .Range(0, 12)
            .SelectMany(_ => Calls)
            .Select(call =>
            {
                var (form, start, end) = (random.Pick(Forms), random.Pick(Starts), random.Pick(Ends));
                return (
                    form.Replace("#", $"{start} {call.Call} {end}", StringComparison.Ordinal),
                    form.Replace("#", $"{start} {call.Twin} {end}", StringComparison.Ordinal)
                );
            });

        var rows = 0;
        foreach (var (query, twin) in Whole.Concat(generated))
        {
            var (expected, actual) = (await RowsAsync(plain, twin), await RowsAsync(served, query));
            var isOrdered = query.Contains("ORDER", StringComparison.Ordinal);
            Assert.True(
                isOrdered
                    ? expected.SequenceEqual(actual)
                    : GraphAnswer.Sorted(expected).SequenceEqual(GraphAnswer.Sorted(actual)),
                $"{query}\n{string.Join('\n', expected)}\nbut\n{string.Join('\n', actual)}"
            );
            rows += actual.Length;
        }

        Assert.InRange(rows, 500, int.MaxValue);
    }

    private static async Task<string[]> RowsAsync(ServedGraph served, string query) =>
        (await served.Proxy.GetJsonAsync("/sparql", [.. served.Dataset, ("query", Prologue + query)])).Rows();

    private static (string Data, string Values) Generate(Random random)
    {
        string[] nodes = [.. Enumerable.Range(0, 12).Select(i => $":n{i}")];
        var edges = Enumerable
            .Range(0, 42)
            .Select(i => new Edge(random.Pick(nodes), ":" + "pqr"[i % 3], random.Pick(nodes)))
            .Distinct()
            .ToList();
        var alongQ = edges
            .Where(edge => edge.Predicate == ":q")
            .Select(edge => (From: edge.Source, To: edge.Target))
            .ToList();
        var anyhow = edges
            .SelectMany(edge => new[] { (edge.Source, edge.Target), (edge.Target, edge.Source) })
            .ToList();
        var values = new StringBuilder();
        foreach (var node in nodes)
        {
            var first = alongQ.Where(hop => hop.From == node).ToList();
            var second = alongQ.Where(hop => first.Exists(before => before.To == hop.From)).ToList();
            var map = PlainGoodMap.Of(
                first.Concat(second),
                second.Select(hop => hop.To).Append(node).ToHashSet()
            );
            values.AppendJoin(
                '\n',
                [
                    $"{node} :degree {anyhow.Count(hop => hop.Item1 == node)} .",
                    .. map.Where(edge => edge.From == node).Select(edge => $"{node} :reaches {edge.To} ."),
                    .. Distances(node, alongQ)
                        .Select(end => $"[] :from {node} ; :to {end.Key} ; :alongQ {end.Value} ."),
                    .. Distances(node, anyhow)
                        .Select(end => $"[] :from {node} ; :to {end.Key} ; :anyhow {end.Value} .\n"),
                ]
            );
        }

        var labels = nodes[..8]
            .Select((node, i) => $"{node} <{Rdfs.Label.Value}> \"{(i % 2 == 1 ? "odd" : "even")} {i}\" .\n");
        return (
            $"@prefix : <{Ns}> .\n"
                + string.Concat(
                    edges.Select(edge => $"{edge.Source} {edge.Predicate} {edge.Target} .\n").Concat(labels)
                ),
            values.ToString()
        );
    }

    private static Dictionary<string, int> Distances(string start, List<(string From, string To)> hops)
    {
        var distances = new Dictionary<string, int> { [start] = 0 };
        for (var open = new Queue<string>([start]); open.TryDequeue(out var node); )
        {
            hops.FindAll(hop => hop.From == node && distances.TryAdd(hop.To, distances[node] + 1))
                .ForEach(hop => open.Enqueue(hop.To));
        }

        return distances;
    }
}
