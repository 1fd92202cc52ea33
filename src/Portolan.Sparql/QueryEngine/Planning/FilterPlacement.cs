using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>Rewrites of a filter that keep its solutions, and let fewer be found on the way.</summary>
internal static class FilterPlacement
{
    /// <summary>Moves conditions below an OPTIONAL, MINUS or BIND whose left side binds all that they read.</summary>
    /// <returns>Null if none can move.</returns>
    public static Operator? Sink(Filter filter, Func<Expression, bool> mayMove)
    {
        var input = filter.Input;
        if (input is not (LeftJoin or Minus or Extend))
        {
            return null;
        }

        var left = input.Children[0];
        var moves = filter.Conditions.ToLookup(condition =>
            mayMove(condition) && condition.Variables.Intersect(input.InScope).All(left.Certain.Contains)
        );
        if (!moves.Contains(true))
        {
            return null;
        }

        var filtered = new Filter(left, [.. moves[true]]);
        Operator rebuilt = input switch
        {
            LeftJoin optional => new LeftJoin(filtered, optional.Right, optional.Conditions),
            Minus minus => new Minus(filtered, minus.Right),
            _ => new Extend(filtered, ((Extend)input).Assignments),
        };
        return Filter.Of(rebuilt, [.. moves[false]]);
    }

    /// <summary>The table that <c>?x = &lt;iri&gt;</c> or <c>?x IN (…)</c> amounts to, so that a path can start from it.</summary>
    public static InlineData? AsTable(Expression condition, IReadOnlySet<string> certain)
    {
        IReadOnlyList<Expression> operands = condition switch
        {
            Comparison { Relation: Relation.Equal, Left: Constant } reversed =>
            [
                reversed.Right,
                reversed.Left,
            ],
            Comparison { Relation: Relation.Equal } or In or BuiltInCall { Function: BuiltIn.SameTerm } =>
                condition.Operands,
            _ => [],
        };
        if (operands is not [Variable variable, ..] || !certain.Contains(variable.Name))
        {
            return null;
        }

        if (!operands.Skip(1).All(member => member is Constant { Term.IsIri: true }))
        {
            return null;
        }

        List<Term?[]> rows =
        [
            .. operands.OfType<Constant>().Distinct().Select(member => new Term?[] { member.Term }),
        ];
        return new InlineData(new ValuesPattern([variable.Name], rows));
    }
}
