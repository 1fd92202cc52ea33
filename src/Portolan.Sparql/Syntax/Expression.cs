using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

internal abstract record Expression
{
    public virtual int Depth => 0;

    /// <summary>Itself and all that it is computed from, but for the insides of aggregates and EXISTS.</summary>
    public virtual IEnumerable<Expression> Parts() => [this];
}

internal sealed record VariableValue(string Name) : Expression;

internal sealed record ConstantValue(Term Term) : Expression;

/// <param name="Name">An operator, a keyword in upper case, or a function's IRI.</param>
internal sealed record Call(string Name, IReadOnlyList<Expression> Arguments) : Expression
{
    /// <summary>The function's name as the client wrote it.</summary>
    public string Spelling { get; init; } = Name;

    public override int Depth { get; } =
        1 + Arguments.Select(argument => argument.Depth).DefaultIfEmpty().Max();

    public override IEnumerable<Expression> Parts() =>
        Arguments.SelectMany(argument => argument.Parts()).Prepend(this);
}

internal sealed record Exists(GroupGraph Pattern) : Expression;

/// <param name="Argument">Null for <c>*</c>.</param>
internal sealed record Aggregate(
    Excerpt Source,
    string Name,
    bool Distinct,
    Expression? Argument,
    string Separator
) : Expression
{
    /// <summary>Where a table of groups holds its value.</summary>
    public string Column { get; } = "#" + Source.Text;
}
