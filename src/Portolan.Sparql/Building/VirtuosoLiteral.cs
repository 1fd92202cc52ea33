using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>How to find one literal in Virtuoso.</summary>
/// <remarks>
/// Its index compares by value, so that 1, 1.0 and true find each other, as do one instant's time zones. It keeps "a" and
/// "a"^^xsd:string apart, and fails a query that holds an ill-formed number. So a literal is looked up by the constants that
/// are safe, and what they find is then told apart by its tag and its value.
/// </remarks>
/// <param name="Constants">What the index finds it by. With none, only a scan for its text finds it.</param>
/// <param name="Values">Constants of which one equals it: as a number if the constant is one, and else as text.</param>
internal sealed partial record VirtuosoLiteral(Term Term, string[] Constants, string[] Values)
{
    // The tag of an IRI or blank node that is looked up among literals. No language or datatype has a space.
    private const string ResourceTag = "a resource";
    private const string Duration = Xsd.Namespace + "duration";
    private const string Geometry = "http://www.openlinksw.com/schemas/virtrdf#Geometry";
    private const string WellKnownText = "http://www.opengis.net/ont/geosparql#wktLiteral";

    private const string Zone = "(Z|[+-](0[0-9]|1[0-4]):[0-5][0-9])";
    private const string Year = "-?[0-9]{4}";
    private const string Month = "(0[1-9]|1[0-2])";
    private const string Day = "(0[1-9]|[12][0-9]|3[01])";
    private const string Time = @"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?";

    private static readonly HashSet<string> IntegerTypes =
    [
        "integer",
        "long",
        "int",
        "short",
        "byte",
        "nonNegativeInteger",
        "positiveInteger",
        "nonPositiveInteger",
        "negativeInteger",
        "unsignedLong",
        "unsignedInt",
        "unsignedShort",
        "unsignedByte",
    ];

    /// <summary>The datatype, or the language in lower case.</summary>
    public string Tag =>
        Term.IsLiteral
            ? Term.LanguageAndDirection?.ToLowerInvariant() ?? Term.Datatype ?? Xsd.Text
            : ResourceTag;

    /// <summary>Whether the index tells it from every other term, as it does strings.</summary>
    public bool IsFoundByLookupAlone => Term.Datatype is null && Constants.Length > 0;

    /// <summary>Whether it is stored as months or as seconds, which only the type of the number tells apart.</summary>
    public bool IsDuration => Term.Datatype == Duration;

    public static VirtuosoLiteral Of(Term literal)
    {
        if (!SparqlText.IsConstant(literal) || literal.Direction is not null)
        {
            return Scanned(literal);
        }

        return literal.Datatype switch
        {
            null => OfString(literal),
            Geometry or WellKnownText or Rdf.Namespace + "XMLLiteral" => Scanned(literal),
            var type when type.StartsWith(Xsd.Namespace, StringComparison.Ordinal) => OfXsd(
                literal,
                type[Xsd.Namespace.Length..]
            ),
            _ => Verbatim(literal),
        };
    }

    /// <summary>A condition that holds for the literals and for few other terms, and that the index can answer.</summary>
    public static string Lookup(string variable, IReadOnlyList<VirtuosoLiteral> literals)
    {
        string[] constants = [.. literals.SelectMany(literal => literal.Constants)];
        var tests = literals
            .Where(literal => literal.Constants.Length == 0)
            .Select(literal => HasText(variable, literal.Values[0]));
        return string.Join(" || ", constants.Length == 0 ? tests : tests.Prepend(OneOf(variable, constants)));
    }

    /// <summary>Whether a term has the <see cref="Tag"/> and the one of <see cref="Values"/> that two other variables hold.</summary>
    /// <remarks>
    /// All of it stands in branches that depend on the value. Virtuoso computes a conditional over the term alone ahead of the
    /// join, and then loses rows or hangs.
    /// </remarks>
    public static string Matches(string variable, string tag, string value, bool amongDurations)
    {
        var hasDatatype = $"STR(DATATYPE({variable})) = {tag}";
        var hasTag =
            $"IF(isLiteral({variable}), {hasDatatype} || LANG({variable}) = {tag}, {tag} = \"{ResourceTag}\")";

        // Its = lets doubles differ in their last bit.
        var sameNumber = $"{variable} - {value} = 0";
        if (amongDurations)
        {
            sameNumber += $" && ({tag} != \"{Duration}\" || {SameUnit(variable, value)})";
        }

        var asNumber =
            $"IF(isNumeric({variable}) && {variable} = {value}, {sameNumber} && {hasDatatype}, false)";
        var asText = $"IF(STR({variable}) = STR({value}), {hasTag}, false)";
        return $"IF(isNumeric({value}), {asNumber}, {asText})";
    }

    /// <summary>An expression that is true where the variable holds this literal.</summary>
    public string Condition(string variable)
    {
        var tests = Values.Select(value =>
            IsNumber(value) ? HasNumber(variable, value) : HasText(variable, value)
        );
        return $"isLiteral({variable}) && {HasTag(variable)} && ({string.Join(" || ", tests)})";
    }

    // With = or a list of one, it would put the constant in the variable's place, and never look at the stored term.
    private static string OneOf(string expression, string[] constants) =>
        constants switch
        {
            [var only] => $"{expression} IN ({only}, {only})",
            _ => $"{expression} IN ({string.Join(", ", constants)})",
        };

    private static string SameUnit(string variable, string value) =>
        $"DATATYPE({variable} + 0) = DATATYPE({value} + 0)";

    // IN finds no text outside ASCII.
    private static string HasText(string variable, string value) => $"STR({variable}) = {value}";

    private string HasTag(string variable)
    {
        if (Term.Language is not null)
        {
            return $"LANG({variable}) = {SparqlText.Quote(Tag)}";
        }

        return TermSyntax.IsWritableIri(Tag)
            ? OneOf($"DATATYPE({variable})", [$"<{Tag}>"])
            : $"STR(DATATYPE({variable})) = {SparqlText.Quote(Tag)}";
    }

    private string HasNumber(string variable, string value)
    {
        var isNear = $"isNumeric({variable}) && {OneOf(variable, [value])}";
        if (IsDuration)
        {
            return $"IF({isNear}, {SameUnit(variable, value)}, false)";
        }

        return Term.Datatype == Xsd.FloatingNumber
            ? $"IF({isNear}, {variable} - {value} = 0, false)"
            : $"({isNear})";
    }

    private static bool IsNumber(string constant) => NumberConstant().IsMatch(constant);

    private static VirtuosoLiteral OfString(Term literal)
    {
        var constant = SparqlText.Constant(literal);
        string[] spellings = literal.Language is null ? [constant, $"{constant}^^<{Xsd.Text}>"] : [constant];
        return new(literal, spellings, [SparqlText.Quote(literal.Value)]);
    }

    private static VirtuosoLiteral OfXsd(Term literal, string type) =>
        type switch
        {
            "boolean" => OfBoolean(literal),
            "double" or "float" => OfFloating(literal, type),
            "decimal" when DecimalForm().IsMatch(literal.Value) => Number(
                literal,
                SparqlText.Constant(literal)
            ),
            "decimal" => Scanned(literal),
            _ when IntegerTypes.Contains(type) => OfInteger(literal),
            "duration" or "dayTimeDuration" or "yearMonthDuration" => OfDuration(literal),
            "date" => OfTemporal(literal, DateForm()),
            "dateTime" => OfTemporal(literal, DateTimeForm()),
            "time" => OfTemporal(literal, ZonedTimeForm()),
            "gYear" or "gYearMonth" => OfTemporal(literal, YearOrMonthForm()),
            _ => Verbatim(literal),
        };

    private static VirtuosoLiteral OfBoolean(Term literal) =>
        literal.Value switch
        {
            "true" or "1" => Number(literal, "1"),
            "false" or "0" => Number(literal, "0"),
            _ => Scanned(literal),
        };

    private static VirtuosoLiteral OfInteger(Term literal)
    {
        if (!IntegerForm().IsMatch(literal.Value))
        {
            return Scanned(literal);
        }

        // Its compiler overflows on the rest, and on the least long.
        var fits =
            long.TryParse(literal.Value, CultureInfo.InvariantCulture, out var number)
            && number != long.MinValue;
        return fits ? Number(literal, number.ToString(CultureInfo.InvariantCulture)) : Scanned(literal);
    }

    private static VirtuosoLiteral OfFloating(Term literal, string type)
    {
        if (!FloatingForm().IsMatch(literal.Value))
        {
            return Scanned(literal);
        }

        var number =
            type == "float"
                ? float.Parse(literal.Value, CultureInfo.InvariantCulture)
                : double.Parse(literal.Value, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? Number(literal, DoubleConstant(number)) : Scanned(literal);
    }

    /// <summary>A duration is stored as its months or its seconds, or as text if it has both or is too fine.</summary>
    private static VirtuosoLiteral OfDuration(Term literal)
    {
        var text = SparqlText.Quote(literal.Value);
        return DurationText.Read(literal.Value) switch
        {
            null => Scanned(literal),
            { Months: { } months, Seconds: null } => StoredAs(months.ToString(CultureInfo.InvariantCulture)),
            { Months: null, Seconds: { } seconds } => StoredAs(DoubleConstant(seconds)),
            _ => Verbatim(literal),
        };

        VirtuosoLiteral StoredAs(string number) =>
            new(literal, [SparqlText.Constant(literal), number], [number, text]);
    }

    private static string DoubleConstant(double number) =>
        number.ToString("E16", CultureInfo.InvariantCulture);

    private static VirtuosoLiteral Number(Term literal, string number) => new(literal, [number], [number]);

    /// <summary>Dates are compared as text, since the compiler takes two constants of one instant for the same.</summary>
    private static VirtuosoLiteral OfTemporal(Term literal, Regex form)
    {
        if (!form.IsMatch(literal.Value))
        {
            return Scanned(literal);
        }

        string[] texts = [literal.Value, AsVirtuosoWrites(literal.Value)];
        return new(literal, [SparqlText.Constant(literal)], [.. texts.Distinct().Select(SparqlText.Quote)]);
    }

    /// <summary>It writes UTC as Z, fractions of a second in three or six digits, and 44 BC as -044.</summary>
    private static string AsVirtuosoWrites(string temporal)
    {
        var text = Utc().Replace(temporal, "Z");
        text = Fraction()
            .Replace(text, fraction =>
            {
                var digits = fraction.Value[1..].PadRight(6, '0')[..6];
                return digits switch
                {
                    "000000" => "",
                    [.. var milliseconds, '0', '0', '0'] => "." + milliseconds,
                    _ => "." + digits,
                };
            });
        return text.StartsWith("-0", StringComparison.Ordinal) ? "-" + text[2..] : text;
    }

    private static VirtuosoLiteral Verbatim(Term literal) =>
        new(literal, [SparqlText.Constant(literal)], [SparqlText.Quote(literal.Value)]);

    private static VirtuosoLiteral Scanned(Term literal) =>
        new(literal, [], [SparqlText.Quote(literal.Value)]);

    [GeneratedRegex("""^[^"]|#decimal>\z""")]
    private static partial Regex NumberConstant();

    [GeneratedRegex(@"[+-]00:00\z")]
    private static partial Regex Utc();

    [GeneratedRegex(@"\.[0-9]+")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"^[+-]?[0-9]+\z")]
    private static partial Regex IntegerForm();

    // It holds forty digits.
    [GeneratedRegex(@"^[+-]?([0-9]{1,40}(\.[0-9]*)?|\.[0-9]+)\z")]
    private static partial Regex DecimalForm();

    [GeneratedRegex(@"^[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?\z")]
    private static partial Regex FloatingForm();

    [GeneratedRegex($@"^{Year}-{Month}-{Day}{Zone}?\z")]
    private static partial Regex DateForm();

    [GeneratedRegex($@"^{Year}-{Month}-{Day}T{Time}{Zone}?\z")]
    private static partial Regex DateTimeForm();

    // It fails on a constant time without a zone.
    [GeneratedRegex($@"^{Time}{Zone}\z")]
    private static partial Regex ZonedTimeForm();

    [GeneratedRegex($@"^{Year}(-{Month})?{Zone}?\z")]
    private static partial Regex YearOrMonthForm();
}
