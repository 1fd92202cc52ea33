using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Values;

/// <summary>The datatypes that SPARQL computes with, beyond those of <see cref="Xsd"/>.</summary>
internal static class Datatypes
{
    public const string Decimal = Xsd.Namespace + "decimal";
    public const string Float = Xsd.Namespace + "float";
    public const string DateTime = Xsd.Namespace + "dateTime";
    public const string DateTimeStamp = Xsd.Namespace + "dateTimeStamp";
    public const string Date = Xsd.Namespace + "date";
    public const string Time = Xsd.Namespace + "time";
    public const string Year = Xsd.Namespace + "gYear";
    public const string YearMonth = Xsd.Namespace + "gYearMonth";
    public const string Duration = Xsd.Namespace + "duration";
    public const string DayTimeDuration = Xsd.Namespace + "dayTimeDuration";
    public const string YearMonthDuration = Xsd.Namespace + "yearMonthDuration";
    public const string LanguageString = Rdf.Namespace + "langString";
    public const string DirectionalString = Rdf.Namespace + "dirLangString";

    /// <summary>Whether it is a string, with or without a language.</summary>
    public static bool IsString(this Term term) => term is { IsLiteral: true, Datatype: null };

    public static bool IsSimpleString(this Term term) => term.IsString() && term.Language is null;

    /// <summary>The value of a well-formed <c>xsd:boolean</c>.</summary>
    public static bool? BooleanOf(Term term) =>
        term switch
        {
            { Datatype: Xsd.Boolean, Value: "true" or "1" } => true,
            { Datatype: Xsd.Boolean, Value: "false" or "0" } => false,
            _ => null,
        };

    /// <summary>The effective boolean value (17.2.2), or null for an error.</summary>
    public static bool? TruthOf(Term? value)
    {
        if (value is not { IsLiteral: true } literal)
        {
            return null;
        }

        return literal.Datatype switch
        {
            null => literal.Value.Length > 0,
            Xsd.Boolean => BooleanOf(literal) == true,
            var datatype when Number.IsNumericType(datatype) => Number.Of(literal) is { IsZeroOrNaN: false },
            _ => null,
        };
    }

    public static Term? TermOf(bool? truth) => truth is { } known ? Term.Of(known) : null;
}
