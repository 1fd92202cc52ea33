using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.PathSearch;

namespace Portolan.Exploration.Paths;

/// <summary>One solution of a vendor's edge pattern, or one triple. In their searches, paths differ if their edges do.</summary>
/// <param name="Cells">The values of <see cref="ServiceEdges.Details"/>.</param>
internal sealed record ServiceEdge(Triple Triple, int[] Cells);

/// <summary>What counts as an edge in a vendor's path search, and the solutions behind the edges that have been fetched.</summary>
internal sealed class ServiceEdges
{
    private const int BytesPerSolution = 200;

    private readonly Dictionary<Triple, HashSet<int[]>> _solutions = [];
    private readonly GraphView _graph;

    public ServiceEdges(RegionWalker walker, PathService service)
    {
        _graph = walker.Graph;
        if (service.Edges is not { } group)
        {
            return;
        }

        Pattern = new EdgePattern(
            group,
            service.QueryVariables,
            service.Columns.Start!,
            service.Columns.End!
        );
        Details = [.. Pattern.Where.InScope.Except([Pattern.From, Pattern.To])];
        var wanted = service.Columns.Exported.Append(service.Columns.Predicate).OfType<string>();
        if (wanted.Except(Pattern.Where.InScope).FirstOrDefault() is { } missing)
        {
            throw PortolanException.BadRequest(
                $"The path search asks for ?{missing} of each edge, and its pattern does not bind it."
            );
        }

        walker.Steps.LinksOf(Pattern).Watch(Details, Note);
    }

    /// <summary>Null where every triple is an edge.</summary>
    public EdgePattern? Pattern { get; }

    /// <summary>The pattern's variables, other than the ends of the edge.</summary>
    public IReadOnlyList<string> Details { get; } = [];

    /// <summary>Unlike the wildcard, the negation of no predicate follows them all, and reaches literals.</summary>
    public PathExpression Step => Pattern is null ? new NegatedPath([], null) : new PatternPath(Pattern);

    /// <summary>The edges that these parallel triples stand for, in an order that does not depend on the source's.</summary>
    public ServiceEdge[] Of(IEnumerable<Triple> triples)
    {
        var edges = triples
            .Distinct()
            .SelectMany(SolutionsOf, (triple, cells) => new ServiceEdge(triple, cells));
        return [.. edges.OrderBy(Spell, StringComparer.Ordinal)];
    }

    private IEnumerable<int[]> SolutionsOf(Triple triple) =>
        Pattern is null
            ?
            [
                [],
            ]
            : _solutions[triple];

    private string Spell(ServiceEdge edge)
    {
        int[] cells = [edge.Triple.Subject, edge.Triple.Predicate, .. edge.Cells];
        return string.Join(
            ' ',
            cells.Select(cell => cell == IGraphSource.Unbound ? "" : _graph.Terms[cell].Id)
        );
    }

    private void Note(Triple edge, int[] cells)
    {
        _solutions.TryAdd(edge, new HashSet<int[]>(RowComparer.Instance));
        if (_solutions[edge].Add(cells))
        {
            _graph.Budget.Hold(BytesPerSolution);
        }
    }
}
