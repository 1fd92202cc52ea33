using Portolan.EngineTests.Harness;

namespace Portolan.EngineTests.Queries;

/// <summary>A small graph with cycles, literals and blank nodes, and queries over it that have a property path.</summary>
internal sealed class RandomQueries(Random random)
{
    private static readonly string[] Nodes = [.. Enumerable.Range(0, 9).Select(number => $":n{number}")];
    private static readonly string[] Predicates = [":p", ":q", ":r"];

    private static readonly string[] Forms =
    [
        "SELECT * { # }",
        "SELECT * { # }",
        "SELECT ?b { # }",
        "SELECT DISTINCT ?a ?c { # }",
        "SELECT (COUNT(*) AS ?n) { # }",
        "SELECT ?b (COUNT(*) AS ?n) (COUNT(DISTINCT ?c) AS ?m) { # } GROUP BY ?b",
        "SELECT ?a (SUM(?v) AS ?n) (MAX(?v) AS ?m) { # ?b :v ?v } GROUP BY ?a HAVING(COUNT(*) > 1)",
        "SELECT ?v { # ?b :v ?v } ORDER BY DESC(?v) LIMIT 4 OFFSET 1",
        "ASK { # }",
    ];

    public string Turtle()
    {
        string[] resources = [.. Nodes, "_:x", "_:y"];
        var edges = Enumerable
            .Range(0, 24)
            .Select(_ => $"{random.Pick(resources)} {random.Pick(Predicates)} {random.Pick(resources)} .");
        var leaves = Enumerable
            .Range(0, 3)
            .Select(number => $"{random.Pick(resources)} {random.Pick(Predicates)} \"t{number}\" .");
        var values = Nodes.Select(node => $"{node} :v {random.Next(20)} .");
        return string.Join('\n', [.. edges, .. leaves, .. values]);
    }

    public string Query() =>
        random.Pick(Forms).Replace("#", $"{Start()} {Addition()} {Addition()}", StringComparison.Ordinal);

    private string Start() =>
        random.Next(7) switch
        {
            0 => $"{random.Pick(Nodes)} {Path(3)} ?b .",
            1 => $"?b {Path(3)} {random.Pick(Nodes)} .",
            2 => $"VALUES ?a {{ {random.Pick(Nodes)} {random.Pick(Nodes)} }} ?a {Path(3)} ?b .",
            3 => $"?a {random.Pick(Predicates)} ?z . ?z {Path(3)} ?b .",
            4 => $"?b {Path(2)} ?b .",
            5 => $"{{ ?a {Path(2)} ?b }} UNION {{ ?b {random.Pick(Predicates)} ?a }}",
            _ => $"?a {Path(3)} ?b .",
        };

    private string Addition() =>
        random.Next(16) switch
        {
            0 => $"?b {random.Pick(Predicates)} ?c .",
            1 => $"?b {Path(2)} {random.Pick(Nodes)} .",
            2 => $"OPTIONAL {{ ?b {Path(2)} ?c }}",
            3 => $"OPTIONAL {{ ?b {random.Pick(Predicates)} ?c . ?c :v ?w FILTER(?w > 9) }}",
            4 => $"MINUS {{ ?b {Path(2)} {random.Pick(Nodes)} }}",
            5 => $"FILTER EXISTS {{ ?b {Path(2)} {random.Pick(Nodes)} }}",
            6 => $"FILTER NOT EXISTS {{ ?b {Path(1)} ?e . ?e :v ?u FILTER(?u < 6) }}",
            7 => $"FILTER(?b != {random.Pick(Nodes)})",
            8 => "FILTER(isIRI(?b) || !BOUND(?c))",
            9 => $"{{ SELECT ?b (COUNT(?e) AS ?k) {{ ?b {Path(2)} ?e }} GROUP BY ?b }}",
            10 => $"?c {Path(1)} ?b .",
            _ => "",
        };

    private string Path(int depth)
    {
        if (depth == 0)
        {
            return random.Next(12) == 0
                ? $"!({random.Pick(Predicates)}|:v|^{random.Pick(Predicates)}|^:v)"
                : random.Pick(Predicates);
        }

        return random.Next(8) switch
        {
            0 => $"({Path(depth - 1)})*",
            1 => $"({Path(depth - 1)})+",
            2 => $"({Path(depth - 1)})?",
            3 => $"^({Path(depth - 1)})",
            4 or 5 => $"({Path(depth - 1)})/({Path(depth - 1)})",
            6 => $"({Path(depth - 1)})|({Path(depth - 1)})",
            _ => Path(0),
        };
    }
}
