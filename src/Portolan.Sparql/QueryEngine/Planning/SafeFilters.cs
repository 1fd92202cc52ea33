using System.Text;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>How far an endpoint is relied on for a filter.</summary>
internal enum FilterFit
{
    /// <summary>It is not sent.</summary>
    Local,

    /// <summary>It is sent to save rows, and Portolan applies it again. An engine may pass a value of the wrong type.</summary>
    Narrows,

    /// <summary>It is sent, and that settles it.</summary>
    Exact,
}

/// <summary>The filters that may go to an engine which is known to evaluate others wrongly.</summary>
internal static class SafeFilters
{
    private const int MostMembers = 200;

    private static readonly string[] MagicNamespaces =
    [
        "bif:",
        "sql:",
        "http://www.openlinksw.com/schemas/",
        "http://www.bigdata.com/",
        "http://jena.apache.org/",
    ];

    /// <summary>Whether an engine computes the predicate's triples, as for a text search.</summary>
    public static bool IsMagicPredicate(string iri) =>
        MagicNamespaces.Any(start => iri.StartsWith(start, StringComparison.Ordinal));

    /// <summary>Whether it needs the endpoint anyway. A vendor's function may also need to stand beside its triple, as bif:contains does.</summary>
    public static bool IsVendors(Expression condition)
    {
        var parts = condition.Descendants().ToList();
        return parts.Exists(part =>
                part is VendorExpression
                || (part is FunctionCall call && (call.Iri is null || IsMagicPredicate(call.Iri)))
            ) && !parts.Exists(part => part is Exists or FunctionCall { IsPortolans: true });
    }

    public static FilterFit Judge(Expression condition)
    {
        if (IsTermTest(condition))
        {
            return FilterFit.Exact;
        }

        return Narrowing(condition) is null ? FilterFit.Local : FilterFit.Narrows;
    }

    /// <summary>A condition that any engine finds true wherever the given one is, or null if none is known.</summary>
    public static Expression? Narrowing(Expression condition)
    {
        switch (condition)
        {
            case Or either:
                var choices = either.Choices.Select(Narrowing).OfType<Expression>().ToList();
                return choices.Count == either.Choices.Count ? new Or(choices) : null;
            case Comparison { Relation: Relation.Equal, Left: Constant, Right: not Constant } reversed:
                return Narrowing(new Comparison(Relation.Equal, reversed.Right, reversed.Left));
            case Comparison { Relation: Relation.Equal, Left: Variable variable } equality
                when IsText(equality.Right):
                // An engine may hold a string in two spellings, of which = finds one.
                return new Comparison(
                    Relation.Equal,
                    new BuiltInCall(BuiltIn.Str, [variable]),
                    equality.Right
                );
            case Comparison { Right: Constant constant } comparison:
                return IsSafe(comparison, constant) ? condition : null;
            default:
                return IsValueTest(condition) ? condition : null;
        }
    }

    private static bool IsSafe(Comparison comparison, Constant constant) =>
        (comparison.Left, comparison.Relation) switch
        {
            (_, Relation.NotEqual) => false,
            (Variable, Relation.Equal) => IsPlainNumber(constant.Term)
                || IsPlainIri(constant)
                || constant.Term.Language is not null,

            // An upper bound would lose the years before Christ, which Virtuoso does not take for earlier.
            (Variable, Relation.Greater or Relation.GreaterOrEqual) when IsCommonEraDate(constant.Term) =>
                true,
            (Variable, _) => IsPlainNumber(constant.Term),
            (BuiltInCall { Function: BuiltIn.Str, Arguments: [Variable] }, Relation.Equal) => IsText(
                constant
            ),
            (BuiltInCall { Function: BuiltIn.Lang, Arguments: [Variable] }, Relation.Equal) => IsAsciiText(
                constant
            ),
            (var text, Relation.Equal) => IsTextOfVariable(text) && IsAsciiText(constant),
            _ => false,
        };

    private static bool IsTermTest(Expression condition) =>
        condition switch
        {
            Not { Operand: BuiltInCall call } => IsTermTest(call),
            BuiltInCall
            {
                Function: BuiltIn.IsIri or BuiltIn.IsBlank or BuiltIn.IsLiteral,
                Arguments: [Variable]
            } => true,
            _ => false,
        };

    private static bool IsValueTest(Expression condition) =>
        condition switch
        {
            In { Value: Variable, Members: { Count: > 0 and <= MostMembers } members } => members.All(
                IsPlainIri
            ),
            BuiltInCall
            {
                Function: BuiltIn.LangMatches,
                Arguments: [BuiltInCall { Function: BuiltIn.Lang, Arguments: [Variable] }, var range]
            } => IsAsciiText(range),
            BuiltInCall
            {
                Function: BuiltIn.Contains or BuiltIn.StrStarts or BuiltIn.StrEnds,
                Arguments: [var text, var part]
            } => IsTextOfVariable(text) && IsAsciiText(part),
            BuiltInCall { Function: BuiltIn.Regex, Arguments: [var text, Constant pattern, ..] } regex =>
                IsTextOfVariable(text) && IsSimplePattern(pattern) && regex.Arguments.Skip(2).All(IsCaseFlag),
            _ => false,
        };

    private static bool IsPlainNumber(Term term) =>
        term.Datatype is Xsd.WholeNumber && term.Value.Length < 10;

    private static bool IsTextOfVariable(Expression text) =>
        text switch
        {
            BuiltInCall { Function: BuiltIn.Str, Arguments: [Variable] } => true,
            BuiltInCall { Function: BuiltIn.LCase or BuiltIn.UCase, Arguments: [var inner] } =>
                IsTextOfVariable(inner),
            _ => text is Variable,
        };

    private static bool IsPlainIri(Expression expression) =>
        expression is Constant { Term: { IsIri: true } iri }
        && Ascii.IsValid(iri.Value)
        && TermSyntax.IsWritableIri(iri.Value);

    private static bool IsCommonEraDate(Term term) =>
        term.Datatype is Xsd.Namespace + "date" or Xsd.Namespace + "dateTime"
        && term.Value is [>= '1' and <= '9', _, _, _, '-', ..];

    private static bool IsText(Expression expression) =>
        expression
            is Constant { Term: { IsLiteral: true, Datatype: null, Language: null, Value.Length: > 0 } };

    private static bool IsAsciiText(Expression expression) =>
        IsText(expression) && Ascii.IsValid(((Constant)expression).Term.Value);

    private static bool IsSimplePattern(Constant pattern) =>
        IsAsciiText(pattern)
        && pattern
            .Term.Value.TrimStart('^')
            .All(next => char.IsAsciiLetterOrDigit(next) || next is ' ' or '_');

    private static bool IsCaseFlag(Expression flags) => flags is Constant { Term.Value: "i" };
}
