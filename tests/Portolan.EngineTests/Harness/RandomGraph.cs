using Portolan.Graphs;

namespace Portolan.EngineTests.Harness;

internal readonly record struct Edge(string Source, string Predicate, string Target);

/// <summary>
/// A small graph of awkward terms, named by their JSON ids. A blank node's label is its name, which engines keep.
/// </summary>
internal sealed class RandomGraph
{
    public const string Ns = "http://t.example/";

    public static readonly string[] Predicates = [Ns + "p", Ns + "q", Ns + "r"];
    public static readonly string[] Classes = [Ns + "C", Ns + "D"];

    public static readonly string[] Iris =
    [
        .. new[] { "a", "b", "c", "d", "e", "f", "Zürich", "Z%C3%BCrich", "東京", "x,y" }.Select(name =>
            Ns + name
        ),
    ];

    private static readonly string[] Blanks = ["_:b1", "_:b2", "_:b3"];

    private static readonly string[] Literals =
    [
        "\"Red\"",
        "\"red\"@en",
        "\"say \\\"red\\\",\\nor \\\\ not\"",
        "\"\"",
        "\"grün\"@de",
        $"\"{Ns}a\"",
        $"\"7\"^^<{Xsd.WholeNumber}>",
        $"\"1999-12-31\"^^<{Xsd.Namespace}date>",
        $"\"x\"^^<{Ns}type>",
    ];

    public RandomGraph(Random random)
    {
        string[] resources = [.. Iris, .. Blanks];
        Edges =
        [
            .. Enumerable
                .Range(0, random.Next(15, 45))
                .Select(_ => new Edge(
                    random.Pick(resources),
                    random.Pick(Predicates),
                    random.Pick(resources)
                )),
            .. Enumerable
                .Range(0, 10)
                .Select(_ => new Edge(
                    random.Pick(resources),
                    random.Pick(Predicates),
                    random.Pick(Literals)
                )),
            .. Enumerable
                .Range(0, 8)
                .Select(_ => new Edge(random.Pick(resources), Rdf.Type.Value, random.Pick(Classes))),
            .. Blanks.Select(blank => new Edge(blank, Rdfs.Label.Value, $"\"{blank}\"")),
        ];
    }

    public HashSet<Edge> Edges { get; }

    /// <summary>Whether expressions may hold ASK tests, which not every engine can run on a blank node.</summary>
    public bool CanAsk { get; init; }

    public string NTriples =>
        string.Join(
            '\n',
            Edges.Select(edge => $"{Write(edge.Source)} <{edge.Predicate}> {Write(edge.Target)} .")
        );

    public static bool IsLiteral(string id) => id[0] == '"';

    private static string Write(string id) => id[0] is '"' or '_' ? id : $"<{id}>";
}

internal static class RandomChoices
{
    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
