using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>
/// A property of a resource: <c>+</c> if the resource is the triple's subject, and <c>-</c> if it is its object.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct PlainEdge(Term Predicate, Direction Direction, Term Node)
{
    public Statement From(Term name) =>
        Direction == Direction.Out ? new(name, Predicate, Node) : new(Node, Predicate, name);
}

/// <summary>Plain graphs, each under the name of its resource (Angles, Definition 4).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Graphset
{
    /// <param name="graphs">Those of one name are united.</param>
    public Graphset(IEnumerable<(Term Name, IEnumerable<PlainEdge> Edges)> graphs) =>
        Graphs = graphs
            .GroupBy(graph => graph.Name, graph => graph.Edges)
            .ToDictionary(
                same => same.Key,
                IReadOnlySet<PlainEdge> (same) => same.SelectMany(edges => edges).ToHashSet()
            );

    public IReadOnlyDictionary<Term, IReadOnlySet<PlainEdge>> Graphs { get; }

    /// <summary>The graphset of section 4: each triple is an edge of its subject's graph, and of its object's.</summary>
    public static Graphset FromRdf(IEnumerable<Statement> triples) =>
        new(
            from triple in triples
            from name in new[] { triple.Subject, triple.Target }
            where !name.IsLiteral
            select (name, EdgesOf(name, triple))
        );

    /// <summary>What a triple is to a resource: no edge, one, or two if it is a loop.</summary>
    public static IEnumerable<PlainEdge> EdgesOf(Term name, Statement triple)
    {
        if (triple.Subject == name)
        {
            yield return new PlainEdge(triple.Predicate, Direction.Out, triple.Target);
        }

        if (triple.Target == name)
        {
            yield return new PlainEdge(triple.Predicate, Direction.In, triple.Subject);
        }
    }

    public IEnumerable<Statement> ToRdf() =>
        Graphs.SelectMany(graph => graph.Value, (graph, edge) => edge.From(graph.Key)).Distinct();

    /// <summary>A nested graph for each plain graph (Definition 6). They share their parts, so a cycle is a reference.</summary>
    public IReadOnlyDictionary<Term, NestedGraph> Integrate()
    {
        var nested = Graphs.Keys.ToDictionary(name => name, name => new NestedGraph(name));
        foreach (var (name, edges) in Graphs)
        {
            foreach (var edge in edges)
            {
                nested[name].Edges.Add(new NestedEdge(edge, nested.GetValueOrDefault(edge.Node)));
            }
        }

        return nested;
    }

    public Graphset Union(Graphset other) =>
        new(Graphs.Concat(other.Graphs).Select(graph => (graph.Key, graph.Value.AsEnumerable())));

    public Graphset Intersect(Graphset other) =>
        new(
            Graphs
                .Where(graph => other.Graphs.ContainsKey(graph.Key))
                .Select(graph => (graph.Key, graph.Value.Where(other.Graphs[graph.Key].Contains)))
        );

    /// <summary>
    /// The paper's difference: from each graph, the nodes of its namesake go, predicates too, and their edges with them.
    /// </summary>
    public Graphset Except(Graphset other) => Subtract(other, WithoutNodesOf);

    /// <summary>From each graph, only the edges of its namesake go.</summary>
    public Graphset ExceptEdges(Graphset other) => Subtract(other, Enumerable.Except);

    /// <summary>Whether each of the other's graphs is a subgraph of its namesake here.</summary>
    public bool Contains(Graphset other) =>
        other.Graphs.All(graph => Graphs.GetValueOrDefault(graph.Key)?.IsSupersetOf(graph.Value) == true);

    public bool IsEquivalentTo(Graphset other) => Contains(other) && other.Contains(this);

    private static IEnumerable<PlainEdge> WithoutNodesOf(
        IEnumerable<PlainEdge> edges,
        IEnumerable<PlainEdge> namesake
    )
    {
        var nodes = namesake.SelectMany(edge => new[] { edge.Predicate, edge.Node }).ToHashSet();
        return edges.Where(edge => !nodes.Contains(edge.Predicate) && !nodes.Contains(edge.Node));
    }

    /// <summary>A graph without a namesake stays as it is, and one that its namesake leaves empty goes.</summary>
    /// <param name="subtract">Gives what is left of a graph's edges, given those of its namesake.</param>
    private Graphset Subtract(
        Graphset other,
        Func<IEnumerable<PlainEdge>, IEnumerable<PlainEdge>, IEnumerable<PlainEdge>> subtract
    )
    {
        var rest = new List<(Term, IEnumerable<PlainEdge>)>();
        foreach (var (name, edges) in Graphs)
        {
            if (!other.Graphs.TryGetValue(name, out var namesake))
            {
                rest.Add((name, edges));
            }
            else if (subtract(edges, namesake).ToList() is { Count: > 0 } left)
            {
                rest.Add((name, left));
            }
        }

        return new Graphset(rest);
    }
}
