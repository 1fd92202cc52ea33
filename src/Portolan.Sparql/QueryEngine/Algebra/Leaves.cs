using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Algebra;

internal sealed class TripleMatch(VarOrTerm subject, VarOrTerm predicate, VarOrTerm target) : Operator([])
{
    public VarOrTerm Subject => subject;

    public VarOrTerm Predicate => predicate;

    public VarOrTerm Object => target;

    /// <summary>Null if the predicate is a variable.</summary>
    public string? PredicateIri => (predicate as Constant)?.Term.Value;

    protected override IEnumerable<string> FindInScope() =>
        [.. subject.Variables, .. predicate.Variables, .. target.Variables];

    protected override IEnumerable<string> FindCertain() => InScope;
}

internal sealed class PathMatch(VarOrTerm subject, PropertyPath path, VarOrTerm target) : Operator([])
{
    public VarOrTerm Subject => subject;

    public PropertyPath Path => path;

    public VarOrTerm Object => target;

    protected override IEnumerable<string> FindInScope() => [.. subject.Variables, .. target.Variables];

    protected override IEnumerable<string> FindCertain() => InScope;
}

internal sealed class InlineData(ValuesPattern values) : Operator([])
{
    /// <summary>Null stands for UNDEF.</summary>
    public IReadOnlyList<Term?[]> Rows => values.Rows;

    protected override IEnumerable<string> FindInScope() => values.Variables;

    protected override IEnumerable<string> FindCertain() =>
        values.Variables.Where((_, column) => values.Rows.All(row => row[column] is not null));
}

/// <summary>Triples in a vendor's syntax, or a call to another service. Only an endpoint can evaluate it.</summary>
internal sealed class VendorPattern(VendorText source) : Operator([])
{
    public VendorText Source => source;

    public bool IsService { get; init; }

    public bool IsSilent { get; init; }

    protected override IEnumerable<string> FindInScope() => source.Variables;

    protected override IEnumerable<string> FindCertain() => IsService ? [] : source.Variables;
}
