using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>One end of an atom: a variable, or else a constant.</summary>
internal readonly record struct Slot(string? Variable, Term Constant = default)
{
    public bool IsConstant => Variable is null;

    public bool IsLiteral => IsConstant && Constant.IsLiteral;

    public static Slot Of(Term constant) => new(Variable: null, constant);
}
