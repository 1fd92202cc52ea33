using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.PathSearch;

internal enum PathAlgorithm
{
    AllPaths,
    ShortestPaths,
    Distance,
    Cycles,
}

/// <summary>GraphDB's <c>SERVICE path:search</c> or QLever's <c>SERVICE pathSearch:</c>, which give a solution for each edge of each path.</summary>
/// <param name="Vendor">The engine whose syntax it is.</param>
/// <param name="Sources">Some terms, one variable, or nothing.</param>
/// <param name="Targets">Likewise.</param>
internal sealed record PathService(
    Engine Vendor,
    PathAlgorithm Algorithm,
    IReadOnlyList<VarOrTerm> Sources,
    IReadOnlyList<VarOrTerm> Targets,
    PathColumns Columns
) : Pattern
{
    public bool Silent { get; init; }

    /// <summary>The pattern of one edge, from <see cref="PathColumns.Start"/> to <see cref="PathColumns.End"/>. Null for any triple.</summary>
    public Group? Edges { get; init; }

    /// <summary>Every variable of the query.</summary>
    public IReadOnlyCollection<string> QueryVariables { get; init; } = [];

    /// <summary>Whether the first source goes only with the first target, and so on.</summary>
    public bool IsPairwise { get; init; }

    public bool IsUndirected { get; init; }

    public int MinLength { get; init; } = 1;

    public int? MaxLength { get; init; }

    /// <summary>The most paths from one source to one target.</summary>
    public int? PathsPerPair { get; init; }

    public string? SourceVariable => Sources is [Variable source] ? source.Name : null;

    public string? TargetVariable => Targets is [Variable target] ? target.Name : null;

    /// <summary>The variables that hold the ends of its paths. They may be bound before it, or by it.</summary>
    public IReadOnlyList<string> EndVariables =>
        [.. Sources.Concat(Targets).SelectMany(end => end.Variables).Distinct()];

    /// <summary>The columns of its solutions.</summary>
    public IReadOnlyList<string> Variables => [.. EndVariables.Union(Columns.All)];
}

/// <summary>The variables that a path search binds for each edge. Null where the query does not ask for one.</summary>
internal sealed record PathColumns(string? Start, string? End, string? PathIndex, string? EdgeIndex)
{
    public string? Predicate { get; init; }

    /// <summary>The edge as a triple term.</summary>
    public string? Triple { get; init; }

    public string? Distance { get; init; }

    /// <summary>Variables of the edge's pattern.</summary>
    public IReadOnlyList<string> Exported { get; init; } = [];

    public IEnumerable<string> All =>
        new[] { Start, End, PathIndex, EdgeIndex, Predicate, Triple, Distance }
            .OfType<string>()
            .Concat(Exported);
}

/// <summary>A <see cref="PathService"/> in the algebra.</summary>
internal sealed class PathServiceCall(PathService service) : Operator([])
{
    public PathService Service => service;

    /// <summary>The ends that the path searches within an operand of a join take from the other operands, and so wait for.</summary>
    /// <remarks>An end that only a later pattern mentions, such as one for its label, is left to the search to find.</remarks>
    public static IEnumerable<string> AwaitedEnds(Operator operand, IReadOnlyList<Operator> operands)
    {
        foreach (var service in operand.Descendants().OfType<PathServiceCall>().Select(call => call.Service))
        {
            var givers = operands.TakeWhile(other => other != operand).Union(operands.OfType<InlineData>());
            var awaited = BoundBy(givers, service);
            var hasConstantEnd = service.Sources.Concat(service.Targets).Any(end => end is Constant);
            if (awaited.Count == 0 && !hasConstantEnd)
            {
                awaited = BoundBy(operands.Where(other => other != operand), service);
            }

            foreach (var variable in awaited)
            {
                yield return variable;
            }
        }
    }

    protected override IEnumerable<string> FindInScope() => service.Variables;

    protected override IEnumerable<string> FindCertain() => service.Silent ? [] : service.EndVariables;

    private static List<string> BoundBy(IEnumerable<Operator> operands, PathService service) =>
        [.. service.EndVariables.Intersect(operands.SelectMany(operand => operand.InScope))];
}
