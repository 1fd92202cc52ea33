using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Algebra;

/// <summary>What decides where an expression may be evaluated.</summary>
internal static class ExpressionTraits
{
    public static bool IsVolatile(this Expression expression) =>
        expression.Descendants().Any(part => part is BuiltInCall { IsVolatile: true });

    /// <summary>Whether it may need a request, so that it is best evaluated late, on few solutions.</summary>
    public static bool IsCostly(this Expression expression) =>
        expression
            .Descendants()
            .Any(part => part is Exists or VendorExpression or FunctionCall { IsCast: false });

    /// <summary>The conditions that must all hold for it to hold.</summary>
    public static IEnumerable<Expression> Conjuncts(this Expression condition) =>
        condition is And both ? both.Parts.SelectMany(Conjuncts) : [condition];

    /// <summary>Itself and all within it, the arguments of aggregates too.</summary>
    public static IEnumerable<Expression> DescendantsWithinAggregates(this Expression expression) =>
        expression
            .Descendants()
            .SelectMany(part =>
                part is Aggregate { Argument: { } argument } ? argument.Descendants().Prepend(part) : [part]
            );
}
