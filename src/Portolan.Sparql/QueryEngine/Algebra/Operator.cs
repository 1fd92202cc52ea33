using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Algebra;

/// <summary>An operator of the SPARQL algebra (SPARQL 1.1, 18.2), with what is known of its variables.</summary>
/// <remarks>
/// An operator is run on the solutions found so far, and gives their join with its own. That keeps each request to an
/// endpoint small. Where an earlier binding would change its meaning, <see cref="Hidden"/> or <see cref="IsBarrier"/> says so.
/// </remarks>
internal abstract class Operator
{
    /// <summary>How deep operators may nest, which bounds all recursion on the algebra.</summary>
    private const int MaxDepth = 512;

    protected Operator(IReadOnlyList<Operator> children)
    {
        Children = children;
        Depth = 1 + children.Select(child => child.Depth).DefaultIfEmpty().Max();
        if (Depth > MaxDepth)
        {
            throw PortolanException.BadRequest(
                $"The query's patterns are nested or chained more than {MaxDepth} deep."
            );
        }
    }

    public IReadOnlyList<Operator> Children { get; }

    /// <summary>The variables that it can bind (18.2.1), in the order of the text.</summary>
    public IReadOnlyList<string> InScope => field ??= [.. FindInScope().Distinct()];

    /// <summary>The variables that each of its solutions binds.</summary>
    public IReadOnlySet<string> Certain => field ??= FindCertain().ToHashSet();

    /// <summary>Every variable in it.</summary>
    public IReadOnlySet<string> Mentioned =>
        field ??= Children
            .SelectMany(child => child.Mentioned)
            .Concat(InScope)
            .Concat(FindRead())
            .ToHashSet();

    /// <summary>The variables that it must not see bound by an earlier pattern.</summary>
    public IReadOnlyList<string> Hidden => field ??= [.. FindHidden().Distinct()];

    /// <summary>Whether it must be evaluated by itself and joined afterwards, as a subquery must.</summary>
    public virtual bool IsBarrier => false;

    private int Depth { get; }

    /// <summary>Itself, its children, and theirs.</summary>
    public IEnumerable<Operator> Descendants()
    {
        var pending = new Stack<Operator>([this]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            foreach (var child in node.Children.Reverse())
            {
                pending.Push(child);
            }
        }
    }

    protected virtual IEnumerable<string> FindInScope() => Children.SelectMany(child => child.InScope);

    protected virtual IEnumerable<string> FindCertain() => Children.SelectMany(child => child.Certain);

    /// <summary>The variables that its own expressions read.</summary>
    protected virtual IEnumerable<string> FindRead() => [];

    protected virtual IEnumerable<string> FindHidden() => [];
}

/// <summary>An operator with expressions of its own.</summary>
internal abstract class ComputingOperator(IReadOnlyList<Operator> children) : Operator(children)
{
    public abstract IEnumerable<Syntax.Expression> Expressions { get; }

    public override bool IsBarrier => Expressions.Any(ExpressionTraits.IsVolatile);

    protected override IEnumerable<string> FindRead() =>
        Expressions.SelectMany(expression => expression.Variables);

    protected override IEnumerable<string> FindHidden() => FindRead().Except(Children[0].Certain);
}
