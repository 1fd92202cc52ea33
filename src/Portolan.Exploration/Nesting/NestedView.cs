using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>How much of one property of a resource a view holds.</summary>
/// <param name="Count">All its values, held or not.</param>
/// <param name="Offset">How many come before those that are held.</param>
internal sealed record PropertyPage(Term Name, Term Predicate, Direction Direction, int Count, int Offset);

/// <summary>The state of an exploration: a graphset, where it was entered, and what it leaves out.</summary>
internal sealed record NestedView(Graphset Graphset, IReadOnlyList<Term> Roots)
{
    public IReadOnlyList<PropertyPage> Pages { get; init; } = [];

    public IReadOnlyDictionary<Term, Term> Labels { get; init; } = new Dictionary<Term, Term>();

    public bool Complete { get; init; } = true;

    /// <summary>The names of its graphs, in the order in which they are written.</summary>
    public IEnumerable<Term> Names => Graphset.Graphs.Keys.OrderBy(name => name.Id, StringComparer.Ordinal);

    public static string Sign(Direction direction) => direction == Direction.Out ? "+" : "-";

    /// <summary>In a query string, a plus often arrives as a space.</summary>
    public static Direction ReadSign(string? sign) =>
        sign switch
        {
            "+" or " " or "out" => Direction.Out,
            "-" or "in" => Direction.In,
            _ => throw PortolanException.BadRequest("A direction is + or -, or out or in."),
        };

    /// <summary>The edges of a graph, in the order in which they are written.</summary>
    public IEnumerable<PlainEdge> EdgesOf(Term name) =>
        Graphset
            .Graphs[name]
            .OrderBy(edge => edge.Direction)
            .ThenBy(edge => edge.Predicate.Id, StringComparer.Ordinal)
            .ThenBy(edge => edge.Node.Id, StringComparer.Ordinal);
}
