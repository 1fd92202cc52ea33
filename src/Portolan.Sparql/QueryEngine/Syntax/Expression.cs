using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>An expression of SPARQL 1.1, section 17.</summary>
internal abstract record Expression
{
    /// <summary>What it is computed from. The argument of an aggregate and the pattern of EXISTS are not among them.</summary>
    public virtual IReadOnlyList<Expression> Operands => [];

    /// <summary>The variables whose values it reads from a solution.</summary>
    public virtual IEnumerable<string> Variables => Operands.SelectMany(operand => operand.Variables);

    /// <summary>Itself, its operands, and theirs.</summary>
    public IEnumerable<Expression> Descendants() =>
        Operands.SelectMany(operand => operand.Descendants()).Prepend(this);
}

/// <summary>What may stand in a triple pattern.</summary>
internal abstract record VarOrTerm : Expression;

internal sealed record Variable(string Name) : VarOrTerm
{
    private const char AnonymousMark = '#';

    public override IEnumerable<string> Variables => [Name];

    /// <summary>A variable that no query can name, for a blank node or an aggregate.</summary>
    public static Variable Anonymous(string label) => new(AnonymousMark + label);

    public static bool IsAnonymous(string name) => name.StartsWith(AnonymousMark);
}

internal sealed record Constant(Term Term) : VarOrTerm;

internal sealed record Or(IReadOnlyList<Expression> Choices) : Expression
{
    public override IReadOnlyList<Expression> Operands => Choices;
}

internal sealed record And(IReadOnlyList<Expression> Parts) : Expression
{
    public override IReadOnlyList<Expression> Operands => Parts;
}

internal sealed record Not(Expression Operand) : Expression
{
    public override IReadOnlyList<Expression> Operands => [Operand];
}

internal sealed record Comparison(Relation Relation, Expression Left, Expression Right) : Expression
{
    public override IReadOnlyList<Expression> Operands => [Left, Right];
}

internal sealed record Arithmetic(ArithmeticOperator Operator, Expression Left, Expression Right) : Expression
{
    public override IReadOnlyList<Expression> Operands => [Left, Right];
}

/// <summary>Unary plus or minus.</summary>
internal sealed record Signed(bool IsNegative, Expression Operand) : Expression
{
    public override IReadOnlyList<Expression> Operands => [Operand];
}

internal sealed record In(Expression Value, IReadOnlyList<Expression> Members) : Expression
{
    public override IReadOnlyList<Expression> Operands => [Value, .. Members];
}

internal sealed record BuiltInCall(BuiltIn Function, IReadOnlyList<Expression> Arguments) : Expression
{
    public override IReadOnlyList<Expression> Operands => Arguments;

    /// <summary>Whether it gives each solution a new value, so that it must not be moved or repeated.</summary>
    public bool IsVolatile => Function is BuiltIn.Rand or BuiltIn.Uuid or BuiltIn.StrUuid or BuiltIn.BNode;
}

/// <summary>A cast, a function of Portolan's, or a vendor's.</summary>
/// <param name="Iri">Null if only the endpoint can tell what the name means.</param>
/// <param name="Spelling">The name as an endpoint is sent it.</param>
internal sealed record FunctionCall(string? Iri, string Spelling, IReadOnlyList<Expression> Arguments)
    : Expression
{
    public override IReadOnlyList<Expression> Operands => Arguments;

    public bool IsCast => Iri?.StartsWith(Xsd.Namespace, StringComparison.Ordinal) == true;

    public bool IsPortolans => Iri?.StartsWith(Pt.Namespace, StringComparison.Ordinal) == true;
}

/// <param name="Mentioned">Every variable in the pattern.</param>
internal sealed record Exists(Group Pattern, IReadOnlyList<string> Mentioned) : Expression
{
    public override IEnumerable<string> Variables => Mentioned;
}

/// <param name="Argument">Null for <c>*</c>.</param>
/// <param name="Result">The variable that holds its value once the solutions are grouped.</param>
internal sealed record Aggregate(SetFunction Function, Expression? Argument, Variable Result) : Expression
{
    public bool Distinct { get; init; }

    public string Separator { get; init; } = " ";

    public override IEnumerable<string> Variables => Result.Variables;
}

/// <summary>An expression that only the endpoint can read.</summary>
internal sealed record VendorExpression(VendorText Source) : Expression
{
    public override IEnumerable<string> Variables => Source.Variables;
}
