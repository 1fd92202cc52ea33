using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Exploration.Regions;

/// <summary>
/// Joins a pattern with the nodes of a frontier, as deep inside it as leaves its meaning the same. Put before the pattern,
/// they would have many engines evaluate all of it first.
/// </summary>
/// <param name="frontier">Binds the variable to the nodes.</param>
/// <param name="variable">The end of the edges that the frontier is at.</param>
internal sealed class FrontierPlacement(Operator frontier, string variable)
{
    public Operator Within(Operator node) =>
        node switch
        {
            Union => new Union([.. node.Children.Select(Within)]),
            _ when !node.Certain.Contains(variable) => Join.Of([frontier, WhereBound(node)]),
            Filter filter => new Filter(Within(filter.Input), filter.Conditions),
            Extend extend => new Extend(Within(extend.Input), extend.Assignments),
            LeftJoin optional => new LeftJoin(Within(optional.Left), optional.Right, optional.Conditions),
            Minus minus => new Minus(Within(minus.Left), minus.Right),
            Join => WithinJoin(node.Children),
            Select { Modifiers.IsSliced: false } select when PassesSubqueries => new Select(
                Within(select.Input),
                select.Modifiers
            ),
            Grouping grouping => new Grouping(Within(grouping.Input), grouping.Keys, grouping.Aggregates),
            _ => Join.Of([frontier, node]),
        };

    /// <summary>A subquery would hide any further variable that the frontier binds.</summary>
    private bool PassesSubqueries => frontier.InScope.Count == 1;

    /// <summary>A solution that leaves the variable unbound would join with every node.</summary>
    private Filter WhereBound(Operator node) =>
        new(node, [new BuiltInCall(BuiltIn.Bound, [new Variable(variable)])]);

    /// <summary>The operands follow on from the frontier, so that an engine that joins in the order of the text starts there.</summary>
    private Operator WithinJoin(IReadOnlyList<Operator> operands)
    {
        var left = operands.ToList();
        var first = left.First(operand => operand.Certain.Contains(variable));
        left.Remove(first);
        List<Operator> ordered = [Within(first)];
        var bound = first.InScope.ToHashSet();
        while (left.Count > 0)
        {
            var next = left.Find(operand => operand.InScope.Any(bound.Contains)) ?? left[0];
            left.Remove(next);
            ordered.Add(next);
            bound.UnionWith(next.InScope);
        }

        return Join.Of(ordered);
    }
}
