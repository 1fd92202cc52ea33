using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>A parsed query.</summary>
/// <param name="Dataset">Its FROM clauses.</param>
/// <param name="Body">For every form, the SELECT that gives its solutions.</param>
internal sealed record Query(Prologue Prologue, QueryForm Form, Dataset Dataset, SelectBody Body)
{
    /// <summary>The template of a CONSTRUCT.</summary>
    public IReadOnlyList<TriplePattern> Template { get; init; } = [];

    /// <summary>What a DESCRIBE lists. Empty for <c>*</c>.</summary>
    public IReadOnlyList<VarOrTerm> Described { get; init; } = [];

    /// <summary>Every variable in it, the anonymous ones too.</summary>
    public IReadOnlyCollection<string> Variables { get; init; } = [];

    /// <summary>The first thing in it that is not standard SPARQL 1.1, or null if there is none.</summary>
    public string? Deviation { get; init; }
}

/// <summary><c>(expression AS ?variable)</c>.</summary>
internal sealed record Assignment(string Variable, Expression Value)
{
    /// <summary>Whether it is just a variable, in a list that may also hold expressions.</summary>
    public bool IsPlainVariable => Value is Variable own && own.Name == Variable;
}

internal sealed record OrderKey(Expression Value, bool Descending);

/// <summary>A WHERE clause with all that modifies its solutions.</summary>
internal sealed record SelectBody(Group Where)
{
    /// <summary>Null for <c>*</c>.</summary>
    public IReadOnlyList<Assignment>? Projection { get; init; }

    public bool Distinct { get; init; }

    /// <summary>A key that the query does not name has an anonymous variable.</summary>
    public IReadOnlyList<Assignment> GroupBy { get; init; } = [];

    public IReadOnlyList<Expression> Having { get; init; } = [];

    public IReadOnlyList<OrderKey> OrderBy { get; init; } = [];

    public long Offset { get; init; }

    public long? Limit { get; init; }

    public ValuesPattern? Values { get; init; }
}
