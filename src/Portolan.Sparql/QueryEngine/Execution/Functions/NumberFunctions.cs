using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>Arithmetic, and the functions on numbers (SPARQL 1.1, 17.4.4). Null is an error.</summary>
internal static class NumberFunctions
{
    public static Term? Apply(ArithmeticOperator operation, Term left, Term right)
    {
        if (Number.Of(left) is { } one && Number.Of(right) is { } other)
        {
            return Number.Apply(operation, one, other)?.ToTerm();
        }

        return TimeFunctions.Apply(operation, left, right);
    }

    public static Term? ApplySign(bool isNegative, Term operand)
    {
        var number = Number.Of(operand);
        return (isNegative ? number?.Negate() : number)?.ToTerm();
    }

    public static Term? Apply(BuiltIn function, Term operand)
    {
        if (Number.Of(operand) is not { } number)
        {
            return null;
        }

        if (function == BuiltIn.Abs)
        {
            return number.Abs().ToTerm();
        }

        var whole = function switch
        {
            BuiltIn.Round => number.Round(),
            BuiltIn.Ceil => number.Ceiling(),
            _ => number.Floor(),
        };
        return whole.Type == NumberType.Decimal
            ? Term.Literal(whole.ToString(), datatype: Datatypes.Decimal)
            : whole.ToTerm();
    }
}
