using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

/// <summary>A query's outline.</summary>
/// <param name="Dataset">Its FROM clauses.</param>
/// <param name="Body">For every form, the SELECT that gives its solutions.</param>
/// <param name="Head">The inside of a CONSTRUCT's template, or what a DESCRIBE lists.</param>
internal sealed record Query(QueryText Text, QueryForm Form, Dataset Dataset, SelectBody Body, Excerpt? Head);

/// <param name="Variable">Null for a key of GROUP BY that has no name.</param>
/// <param name="Value">Null if the variable stands for itself.</param>
internal sealed record Projection(Excerpt Source, string? Variable, Constraint? Value);

internal sealed record Ordering(Excerpt Source, Constraint Key, bool Descending);

/// <summary>A WHERE clause with all that modifies its solutions.</summary>
/// <param name="Projections">Null for <c>*</c>.</param>
internal sealed record SelectBody(IReadOnlyList<Projection>? Projections, GroupGraph Where)
{
    public bool Distinct { get; init; }

    public IReadOnlyList<Projection> GroupBy { get; init; } = [];

    public IReadOnlyList<Constraint> Having { get; init; } = [];

    public IReadOnlyList<Ordering> OrderBy { get; init; } = [];

    public long Offset { get; init; }

    public long? Limit { get; init; }

    public ValuesPattern? Values { get; init; }

    public IReadOnlyList<string> Columns =>
        [
            .. Projections?.Select(projection => projection.Variable!).Distinct()
                ?? Where.InScope.Union(Values?.Variables ?? []),
        ];

    public IEnumerable<Aggregate> Aggregates =>
        (Projections ?? [])
            .Select(projection => projection.Value)
            .OfType<Constraint>()
            .Concat(Having)
            .Concat(OrderBy.Select(ordering => ordering.Key))
            .SelectMany(constraint => constraint.Expression.Parts().OfType<Aggregate>())
            .DistinctBy(aggregate => aggregate.Column);

    public bool IsGrouped => GroupBy.Count > 0 || Aggregates.Any();
}
