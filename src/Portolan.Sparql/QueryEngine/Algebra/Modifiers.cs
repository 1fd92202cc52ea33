using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Algebra;

/// <summary>GROUP BY with the aggregates (18.5.1). It gives a solution for each group.</summary>
internal sealed class Grouping(
    Operator input,
    IReadOnlyList<string> keys,
    IReadOnlyList<Aggregate> aggregates
) : ComputingOperator([input])
{
    public Operator Input => Children[0];

    public IReadOnlyList<string> Keys => keys;

    public IReadOnlyList<Aggregate> Aggregates => aggregates;

    public override bool IsBarrier => true;

    public override IEnumerable<Expression> Expressions =>
        aggregates.Select(aggregate => aggregate.Argument).OfType<Expression>();

    protected override IEnumerable<string> FindInScope() =>
        keys.Concat(aggregates.Select(aggregate => aggregate.Result.Name));

    protected override IEnumerable<string> FindCertain() => keys.Where(Input.Certain.Contains);
}

/// <summary>What follows the pattern of a query or subquery, in the order in which it applies (18.2.4 and 18.2.5).</summary>
/// <param name="Assignments">The expressions of the SELECT clause.</param>
internal sealed record Modifiers(
    IReadOnlyList<Assignment> Assignments,
    IReadOnlyList<OrderKey> OrderBy,
    IReadOnlyList<string> Projection,
    bool Distinct,
    long Offset,
    long? Limit
)
{
    public bool IsSliced => Offset > 0 || Limit is not null;

    public IEnumerable<string> OrderVariables => OrderBy.SelectMany(key => key.Value.Variables);

    /// <summary>Whether the expressions of the SELECT clause help to decide which solutions are kept.</summary>
    public bool SliceDependsOnAssignments =>
        Assignments.Count > 0
        && (
            Distinct || OrderVariables.Intersect(Assignments.Select(assignment => assignment.Variable)).Any()
        );
}

internal sealed class Select(Operator input, Modifiers modifiers) : ComputingOperator([input])
{
    public Operator Input => Children[0];

    public Modifiers Modifiers => modifiers;

    public override bool IsBarrier => true;

    public override IEnumerable<Expression> Expressions =>
        modifiers
            .Assignments.Select(assignment => assignment.Value)
            .Concat(modifiers.OrderBy.Select(key => key.Value));

    /// <summary>The variables of its input that it uses.</summary>
    public IReadOnlyList<string> Used =>
        field ??= [.. Input.InScope.Intersect(modifiers.Projection.Concat(FindRead()))];

    protected override IEnumerable<string> FindInScope() => modifiers.Projection;

    protected override IEnumerable<string> FindCertain() =>
        modifiers.Projection.Where(Input.Certain.Contains);
}
