using Portolan.EngineTests.Harness;
using Portolan.Graphs;

namespace Portolan.EngineTests.Facets;

/// <summary>A random complex class, and its meaning by trying every value of every variable.</summary>
/// <param name="Holds">Of a node, given a value for each variable that is quantified outside.</param>
internal sealed record PlainClass(string Text, Func<string, Dictionary<string, string>, bool> Holds)
{
    private static readonly string[] Names = ["?X", "?Y"];

    public static IEnumerable<string> Extent(Random random, PlainData data, out string text)
    {
        PlainClass query = null!;
        query = Random(random, data, 3, () => query.Text);
        text = query.Text;
        return data.Nodes.Where(node =>
            Assignments([], query.Text, query.Text, data).Any(values => query.Holds(node, values))
        );
    }

    /// <summary>
    /// Every way to give values to the variables that occur only within a scope. An inner scope overrides an outer.
    /// </summary>
    private static IEnumerable<Dictionary<string, string>> Assignments(
        Dictionary<string, string> outer,
        string scope,
        string whole,
        PlainData data
    ) =>
        Names
            .Where(name =>
                Occurrences(scope, name) > 0 && Occurrences(scope, name) == Occurrences(whole, name)
            )
            .Aggregate(new[] { outer }.AsEnumerable(), (all, name) =>
                all.SelectMany(
                    _ => data.Nodes,
                    (values, node) => new Dictionary<string, string>(values) { [name] = node }
                )
            );

    private static int Occurrences(string text, string name) => text.Split(name).Length - 1;

    private static PlainClass Random(Random random, PlainData data, int depth, Func<string> whole)
    {
        var (resource, name, type) = (
            random.Pick(data.Nodes),
            random.Pick(Names),
            random.Pick(["C", "D", "E"])
        );
        var kind = depth == 0 ? random.Next(5) : random.Next(2, 16);
        var (one, other) =
            kind < 5
                ? default
                : (Random(random, data, depth - 1, whole), Random(random, data, depth - 1, whole));
        var (property, way, closure) = (
            random.Pick(["p", "q", "s"]),
            random.Pick([":", ":", "of", "with"]),
            random.Pick(["", "", "", "", "opt ", "trans ", "opt trans "])
        );
        return kind switch
        {
            0 => new("?", (_, _) => true),
            1 => new(resource, (node, _) => node == resource),
            2 or 3 => new(name, (node, values) => values[name] == node),
            4 => new($"a {type}", (node, _) =>
                data.Follow(node, "a", ":", "")
                    .Any(own => own == type || (own, type) == ("C", "E") || (own, type) == ("D", "E"))
            ),
            < 10 => new($"{closure}{property} {way} ({one.Text})", (node, values) =>
                data.Follow(node, property, way, closure).Any(next => one.Holds(next, values))
            ),
            < 12 => new($"not ({one.Text})", (node, values) =>
                !Assignments(values, one.Text, whole(), data).Any(own => one.Holds(node, own))
            ),
            < 15 => new($"({one.Text}) and ({other.Text})", (node, values) =>
                one.Holds(node, values) && other.Holds(node, values)
            ),
            _ => new($"({one.Text}) or ({other.Text})", (node, values) =>
                one.Holds(node, values) || other.Holds(node, values)
            ),
        };
    }
}

/// <summary>
/// A small graph in which C and D are subclasses of E, and p and q subproperties of s. Terms go by their bare names.
/// </summary>
internal sealed class PlainData
{
    private readonly List<Edge> _edges;

    public PlainData(Random random)
    {
        string[] resources = [.. Enumerable.Range(0, 7).Select(i => $"n{i}")];

        // No other test stores these numbers in another datatype, which Virtuoso would confuse with them.
        _edges =
        [
            .. Enumerable
                .Range(0, 16)
                .Select(i => new Edge(
                    random.Pick(resources),
                    "pq"[i % 2].ToString(),
                    random.Pick([.. resources, "6", "9"])
                )),
            .. Enumerable
                .Range(0, 6)
                .Select(i => new Edge(random.Pick(resources), "a", "CD"[i % 2].ToString())),
            new("C", Rdfs.SubClassOf.Value, "E"),
            new("D", Rdfs.SubClassOf.Value, "E"),
            new("p", Rdfs.SubPropertyOf.Value, "s"),
            new("q", Rdfs.SubPropertyOf.Value, "s"),
        ];
        Nodes = [.. _edges.SelectMany(edge => new[] { edge.Source, edge.Target }).Distinct()];
    }

    public string[] Nodes { get; }

    public IReadOnlyList<Edge> Edges => _edges;

    public string Turtle =>
        string.Join(
            '\n',
            _edges.Select(edge => $"{Spell(edge.Source)} {Spell(edge.Predicate)} {Spell(edge.Target)} .")
        );

    public static string NameOf(string id) => id[0] == '"' ? id[1..2] : id[RandomGraph.Ns.Length..];

    public IEnumerable<string> Follow(string node, string property, string way, string closure)
    {
        var edges = _edges.FindAll(edge =>
            edge.Predicate == property || (property == "s" && edge.Predicate is "p" or "q")
        );
        var reached = Next(node).ToHashSet();
        for (var size = 0; closure.Contains("trans", StringComparison.Ordinal) && size < reached.Count; )
        {
            size = reached.Count;
            reached.UnionWith([.. reached.SelectMany(Next)]);
        }

        return closure.Contains("opt", StringComparison.Ordinal) ? reached.Append(node) : reached;

        IEnumerable<string> Next(string from) =>
            edges
                .Where(edge => way != "of" && edge.Source == from)
                .Select(edge => edge.Target)
                .Concat(edges.Where(edge => way != ":" && edge.Target == from).Select(edge => edge.Source));
    }

    private static string Spell(string name) =>
        name is "a" or "6" or "9" ? name
        : name.Length > 9 ? $"<{name}>"
        : $"<{RandomGraph.Ns}{name}>";
}
