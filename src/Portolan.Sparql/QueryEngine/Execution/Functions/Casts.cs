using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>The constructor functions of XPath (SPARQL 1.1, 17.5). Null is an error.</summary>
internal static class Casts
{
    public static Term? Apply(string datatype, Term value)
    {
        if (datatype == Xsd.Text)
        {
            return ToText(value);
        }

        if (!value.IsLiteral || value.Language is not null)
        {
            return null;
        }

        // A string is read as a literal of the wanted type.
        var source = value.IsString()
            ? Term.Literal(value.Value.Trim(' ', '\t', '\r', '\n'), datatype: datatype)
            : value;
        return datatype switch
        {
            Xsd.Boolean => Datatypes.TermOf(Datatypes.BooleanOf(source) ?? !Number.Of(source)?.IsZeroOrNaN),
            _ when Number.IsNumericType(datatype) => ToNumber(datatype, source),
            Datatypes.DateTime or Datatypes.Date or Datatypes.Time or Datatypes.Year or Datatypes.YearMonth =>
                ToMoment(datatype, source),
            Datatypes.Duration
            or Datatypes.DayTimeDuration
            or Datatypes.YearMonthDuration when Duration.Of(source) is not null => Term.Literal(
                source.Value,
                datatype: datatype
            ),
            Xsd.Namespace + "anyURI" when source.Datatype == datatype => source,
            _ => null,
        };
    }

    private static Term? ToText(Term value)
    {
        if (value.IsBlank || value.IsTriple)
        {
            return null;
        }

        var canonical = Datatypes.TermOf(Datatypes.BooleanOf(value))?.Value ?? Number.Of(value)?.ToString();
        return Term.Literal(canonical ?? value.Value);
    }

    private static Term? ToNumber(string datatype, Term source)
    {
        var number = Datatypes.BooleanOf(source) switch
        {
            true => Number.Of(1),
            false => Number.Of(0),
            null => Number.Of(source),
        };
        if (number is not { } value)
        {
            return null;
        }

        if (datatype is Xsd.FloatingNumber or Datatypes.Float)
        {
            return new Number(
                datatype == Datatypes.Float ? NumberType.Float : NumberType.Double,
                value.ToDouble()
            ).ToTerm();
        }

        if (value.ToExact() is not { } exact)
        {
            return null;
        }

        if (datatype == Datatypes.Decimal)
        {
            return new Number(NumberType.Decimal, exact).ToTerm();
        }

        var whole = Term.Literal(exact.Truncate().ToString(), datatype: datatype);
        return Number.Of(whole) is null ? null : whole;
    }

    private static Term? ToMoment(string datatype, Term source)
    {
        if (Moment.Of(source) is not { } moment)
        {
            return null;
        }

        if (moment.Datatype == datatype)
        {
            return Term.Literal(source.Value, datatype: datatype);
        }

        var hasTheParts =
            moment.Datatype == Datatypes.DateTime
            || (moment.Datatype == Datatypes.Date && datatype != Datatypes.Time);
        return hasTheParts ? (moment with { Datatype = datatype }).ToTerm() : null;
    }
}
