using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.PathSearch;

namespace Portolan.Exploration.Paths;

/// <summary>Turns paths into the solutions of a vendor's path search, whose columns are <see cref="PathService.Variables"/>.</summary>
/// <param name="details">The variables of a <see cref="ServiceEdge"/>'s cells.</param>
internal sealed class ServiceRows(PathService service, IReadOnlyList<string> details, TermTable terms)
{
    private readonly Dictionary<string, int> _columns = service
        .Variables.Index()
        .ToDictionary(each => each.Item, each => each.Index);
    private readonly string? _sourceVariable = service.SourceVariable;
    private readonly string? _targetVariable = service.TargetVariable;
    private readonly Dictionary<GivenEnds, long> _pathsSoFar = [];

    /// <param name="given">Tells which of the ends were bound before the search.</param>
    public IEnumerable<int[]> Of(IEnumerable<ServicePath> paths, GivenEnds given) =>
        paths.SelectMany(path => CellsOf(path, given)).Select(RowOf).OfType<int[]>();

    private IEnumerable<IEnumerable<(string? Variable, int Value)>> CellsOf(ServicePath path, GivenEnds given)
    {
        (string?, int)[] ends = [(_sourceVariable, path.Source), (_targetVariable, path.Target)];
        if (service.Algorithm == PathAlgorithm.Distance)
        {
            return [ends.Append((service.Columns.Distance, Number(path.Edges.Length)))];
        }

        var ofPath = ends.Append((service.Columns.PathIndex, Number(NextPathIndex(path, given))));
        return path.Edges.Select((edge, index) => ofPath.Concat(CellsOf(edge, index)));
    }

    private IEnumerable<(string? Variable, int Value)> CellsOf(ServiceEdge edge, int index)
    {
        var columns = service.Columns;
        var (subject, predicate, target) = edge.Triple;
        yield return (columns.Start, subject);
        yield return (columns.End, target);
        yield return (columns.EdgeIndex, Number(index));
        if (service.Edges is null)
        {
            yield return (columns.Predicate, predicate);
        }

        if (columns.Triple is not null)
        {
            yield return (
                columns.Triple,
                terms.Intern(Term.Triple(terms[subject], terms[predicate], terms[target]))
            );
        }

        foreach (var (variable, value) in details.Zip(edge.Cells))
        {
            if (variable == columns.Predicate || columns.Exported.Contains(variable))
            {
                yield return (variable, value);
            }
        }
    }

    /// <summary>QLever numbers all the paths of a search. GraphDB searches for each solution that comes to it, and starts anew.</summary>
    private long NextPathIndex(ServicePath path, GivenEnds given)
    {
        var solution = new GivenEnds(
            given.Source == Row.Unbound ? Row.Unbound : path.Source,
            given.Target == Row.Unbound ? Row.Unbound : path.Target
        );
        var key = service.Vendor == Engine.GraphDb ? solution : default;
        var index = _pathsSoFar.GetValueOrDefault(key);
        _pathsSoFar[key] = index + 1;
        return index;
    }

    /// <summary>Null if the query gives two cells one variable, and they differ.</summary>
    private int[]? RowOf(IEnumerable<(string? Variable, int Value)> cells)
    {
        var row = Row.Empty(_columns.Count);
        var isConsistent = cells.All(cell =>
            cell.Variable is null || row.TryBind(_columns[cell.Variable], cell.Value)
        );
        return isConsistent ? row : null;
    }

    private int Number(long value) => terms.Intern(Term.Of(value));
}
