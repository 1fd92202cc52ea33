using System.Globalization;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>The functions on dates and times (SPARQL 1.1, 17.4.5), and XPath's arithmetic on them. Null is an error.</summary>
internal static class TimeFunctions
{
    public static Term? Apply(BuiltIn function, Term operand)
    {
        if (Moment.Of(operand) is not { } moment)
        {
            return null;
        }

        var hasDay = moment.Datatype is Datatypes.DateTime or Datatypes.Date;
        var hasTime = moment.Datatype is Datatypes.DateTime or Datatypes.Time;
        return function switch
        {
            BuiltIn.Year when moment.Datatype != Datatypes.Time => Term.Of(moment.Year),
            BuiltIn.Month when hasDay || moment.Datatype == Datatypes.YearMonth => Term.Of(moment.Month),
            BuiltIn.Day when hasDay => Term.Of(moment.Day),
            BuiltIn.Hours when hasTime || hasDay => Term.Of(moment.Hour),
            BuiltIn.Minutes when hasTime || hasDay => Term.Of(moment.Minute),
            BuiltIn.Seconds when hasTime || hasDay => Term.Literal(
                moment.Second.ToString("0.############", CultureInfo.InvariantCulture),
                datatype: Datatypes.Decimal
            ),
            BuiltIn.Timezone when moment.Offset is { } offset => Duration.TermOf(offset),
            BuiltIn.Tz => Term.Literal(moment.Zone),
            _ => null,
        };
    }

    public static Term? Apply(ArithmeticOperator operation, Term left, Term right)
    {
        if (
            operation is not (ArithmeticOperator.Add or ArithmeticOperator.Subtract)
            || Moment.Of(left) is not { } moment
        )
        {
            return null;
        }

        if (Duration.Of(right) is { } duration)
        {
            return moment.Add(operation == ArithmeticOperator.Add ? duration : duration.Negate()).ToTerm();
        }

        if (
            operation == ArithmeticOperator.Subtract
            && Moment.Of(right) is { } earlier
            && earlier.Datatype == moment.Datatype
        )
        {
            return Duration.TermOf(moment.Instant - earlier.Instant);
        }

        return null;
    }
}
