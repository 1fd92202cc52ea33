namespace Portolan.Sparql.QueryEngine.Syntax;

internal enum Relation
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

internal enum ArithmeticOperator
{
    Add,
    Subtract,
    Multiply,
    Divide,
}

internal enum SetFunction
{
    Count,
    Sum,
    Min,
    Max,
    Avg,
    Sample,
    GroupConcat,
}

/// <summary>How operators and set functions are written.</summary>
internal static class Operators
{
    public static string Spelling(this Relation relation) =>
        relation switch
        {
            Relation.Equal => "=",
            Relation.NotEqual => "!=",
            Relation.Less => "<",
            Relation.LessOrEqual => "<=",
            Relation.Greater => ">",
            Relation.GreaterOrEqual => ">=",
            _ => throw new ArgumentOutOfRangeException(nameof(relation)),
        };

    public static string Spelling(this ArithmeticOperator operation) =>
        operation switch
        {
            ArithmeticOperator.Add => "+",
            ArithmeticOperator.Subtract => "-",
            ArithmeticOperator.Multiply => "*",
            ArithmeticOperator.Divide => "/",
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    public static string Spelling(this SetFunction function) =>
        function == SetFunction.GroupConcat ? "GROUP_CONCAT" : function.ToString().ToUpperInvariant();
}
