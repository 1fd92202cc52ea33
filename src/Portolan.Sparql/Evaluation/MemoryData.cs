using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>A graph in memory under a query. It has no way to reach a file or an address.</summary>
/// <param name="terms">A table that knows the graph's ids.</param>
internal sealed class MemoryData(
    MemoryGraph graph,
    TripleIndex active,
    TermTable terms,
    Budget budget,
    IQueryExtensions? extensions = null
) : IQueryData
{
    private const int Any = Solutions.Unbound;

    public TermTable Terms => terms;

    public Budget Budget => budget;

    public IQueryExtensions? Extensions => extensions;

    public bool Takes(Pattern element) => element is TriplesBlock;

    public bool Takes(Constraint filter) => false;

    public Task<Solutions>? Reduce(SelectBody body) => null;

    public IEnumerable<(int Name, IQueryData Data)> NamedGraphs() =>
        graph.Named.Select(named =>
            (named.Key, (IQueryData)new MemoryData(graph, named.Value, terms, budget, extensions))
        );

    public Task<Link[][]> DescribeAsync(int[] nodes) =>
        Task.FromResult(
            Array.ConvertAll(nodes, node =>
                active
                    .Match(node, Any, Any)
                    .Select(triple => new Link(triple.Predicate, triple.Target))
                    .ToArray()
            )
        );

    public Task<Solutions> JoinAsync(
        Solutions table,
        IReadOnlyList<Pattern> elements,
        IReadOnlyList<Constraint> filters
    )
    {
        var pending = elements.Cast<TriplesBlock>().SelectMany(block => block.Triples).ToList();
        string[] kept =
        [
            .. table.Variables.Union(
                pending.SelectMany(triple => triple.Variables).Where(name => !name.StartsWith('#'))
            ),
        ];
        while (pending.Count > 0)
        {
            budget.Token.ThrowIfCancellationRequested();
            var next = pending.MinBy(triple => Cost(triple, table))!;
            pending.Remove(next);
            table = Match(table, next);
        }

        return Task.FromResult(table.Project(kept));
    }

    private int Constant(Slot slot) => slot.Variable is null ? terms.Intern(slot.Constant) : Any;

    /// <summary>A pattern with an end that is known goes first, and then the one with the fewest triples.</summary>
    private (bool, int) Cost(TriplePattern triple, Solutions table) =>
        (
            !new[] { triple.Subject, triple.Target }.Any(end => end.Variable is { } name && table.Has(name)),
            triple.Path is null
                ? active
                    .Match(Constant(triple.Subject), Constant(triple.Predicate), Constant(triple.Target))
                    .Count
            : triple.Variables.Count() < 2 ? 1
            : int.MaxValue
        );

    private Solutions Match(Solutions table, TriplePattern pattern)
    {
        Slot[] slots =
        [
            pattern.Subject,
            pattern.Path is null ? pattern.Predicate : new Slot(null, Rdf.Type),
            pattern.Target,
        ];
        var result = new Solutions([.. table.Variables.Union(pattern.Variables)], []);
        var (columns, constants) = (
            Array.ConvertAll(slots, slot => result.IndexOf(slot.Variable)),
            Array.ConvertAll(slots, Constant)
        );
        var paths = new PathMatcher(active, terms, budget);
        foreach (var row in table.Rows.Select(row => Joins.Widen(row, result.Variables.Count)))
        {
            budget.Token.ThrowIfCancellationRequested();
            foreach (
                var (subject, predicate, target) in pattern.Path is { } path
                    ? paths.Match(At(0), path, At(2))
                    : active.Match(At(0), At(1), At(2))
            )
            {
                int[] joined = [.. row];
                if (
                    Bind(joined, columns[0], subject)
                    && Bind(joined, columns[1], predicate)
                    && Bind(joined, columns[2], target)
                )
                {
                    result.Rows.AddWithin(joined, budget);
                }
            }

            int At(int place) => columns[place] < 0 ? constants[place] : row[columns[place]];
        }

        return result;

        // A variable may stand twice in one pattern.
        static bool Bind(int[] row, int column, int value) =>
            column < 0 || (row[column] = row[column] == Any ? value : row[column]) == value;
    }
}
