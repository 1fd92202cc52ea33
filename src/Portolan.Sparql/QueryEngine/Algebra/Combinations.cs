using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Algebra;

/// <summary>The join of any number of operands. That of none is the one solution that binds nothing.</summary>
internal sealed class Join(IReadOnlyList<Operator> operands) : Operator(operands)
{
    public static Operator Of(IEnumerable<Operator> operands)
    {
        List<Operator> flat = [.. operands.SelectMany(OperandsOf)];
        return flat is [var only] ? only : new Join(flat);
    }

    public static IReadOnlyList<Operator> OperandsOf(Operator node) => node is Join ? node.Children : [node];
}

internal sealed class Union(IReadOnlyList<Operator> branches) : Operator(branches)
{
    protected override IEnumerable<string> FindCertain() =>
        Children[0].Certain.Where(variable => Children.All(branch => branch.Certain.Contains(variable)));
}

/// <param name="conditions">The filters of the OPTIONAL's own group, which see both sides.</param>
internal sealed class LeftJoin(Operator left, Operator right, IReadOnlyList<Expression> conditions)
    : ComputingOperator([left, right])
{
    public Operator Left => Children[0];

    public Operator Right => Children[1];

    public IReadOnlyList<Expression> Conditions => conditions;

    public override IEnumerable<Expression> Expressions => conditions;

    protected override IEnumerable<string> FindCertain() => Left.Certain;

    protected override IEnumerable<string> FindHidden() =>
        Right.InScope.Concat(FindRead()).Except(Left.Certain);
}

internal sealed class Minus(Operator left, Operator right) : Operator([left, right])
{
    public Operator Left => Children[0];

    public Operator Right => Children[1];

    protected override IEnumerable<string> FindInScope() => Left.InScope;

    protected override IEnumerable<string> FindCertain() => Left.Certain;

    protected override IEnumerable<string> FindHidden() => Right.InScope.Except(Left.Certain);
}

internal sealed class Filter(Operator input, IReadOnlyList<Expression> conditions)
    : ComputingOperator([input])
{
    public Operator Input => Children[0];

    public IReadOnlyList<Expression> Conditions => conditions;

    public override IEnumerable<Expression> Expressions => conditions;

    public static Operator Of(Operator input, IReadOnlyList<Expression> conditions) =>
        conditions.Count == 0 ? input : new Filter(input, conditions);
}

/// <summary>BIND, for one variable or several in turn.</summary>
internal sealed class Extend(Operator input, IReadOnlyList<Assignment> assignments)
    : ComputingOperator([input])
{
    public Operator Input => Children[0];

    public IReadOnlyList<Assignment> Assignments => assignments;

    public override IEnumerable<Expression> Expressions => assignments.Select(assignment => assignment.Value);

    public static Operator Of(Operator input, IReadOnlyList<Assignment> assignments) =>
        assignments.Count == 0 ? input : new Extend(input, assignments);

    protected override IEnumerable<string> FindInScope() =>
        Input.InScope.Concat(assignments.Select(assignment => assignment.Variable));
}

/// <summary>GRAPH.</summary>
internal sealed class NamedGraph(VarOrTerm name, Operator input) : Operator([input])
{
    public VarOrTerm Name => name;

    public Operator Input => Children[0];

    protected override IEnumerable<string> FindInScope() => name.Variables.Concat(Input.InScope);

    protected override IEnumerable<string> FindCertain() => name.Variables.Concat(Input.Certain);
}

/// <summary><c>SERVICE pt:…</c>.</summary>
/// <param name="arguments">The triples about <c>pt:args</c>.</param>
/// <param name="pattern">The rest of the block, which is matched against the operation's answer.</param>
internal sealed class OperationCall(
    PortolanService service,
    IReadOnlyList<TriplePattern> arguments,
    Operator pattern
) : Operator([pattern])
{
    public PortolanService Service => service;

    public IReadOnlyList<TriplePattern> Arguments => arguments;

    public Operator Pattern => Children[0];

    /// <summary>The variables that must be bound before it runs.</summary>
    public IReadOnlyList<string> Parameters =>
        field ??= [.. arguments.SelectMany(argument => argument.Object.Variables).Distinct()];

    protected override IEnumerable<string> FindInScope() => Parameters.Concat(Pattern.InScope);

    protected override IEnumerable<string> FindCertain() =>
        service.Silent ? [] : Parameters.Concat(Pattern.Certain);
}
