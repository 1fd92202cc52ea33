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

        return IsValueTest(condition) ? FilterFit.Narrows : FilterFit.Local;
    }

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
            Comparison
            {
                Left: Variable,
                Right: Constant { Term: var bound },
                Relation: not Relation.NotEqual
            } => IsPlainNumber(bound),
            Comparison
            {
                Left: BuiltInCall { Function: BuiltIn.Lang, Arguments: [Variable] },
                Relation: Relation.Equal
            } language => IsAsciiText(language.Right),
            BuiltInCall
            {
                Function: BuiltIn.LangMatches,
                Arguments: [BuiltInCall { Function: BuiltIn.Lang, Arguments: [Variable] }, var range]
            } => IsAsciiText(range),
            BuiltInCall
            {
                Function: BuiltIn.Contains or BuiltIn.StrStarts,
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

    private static bool IsAsciiText(Expression expression) =>
        expression
            is Constant
            {
                Term: { IsLiteral: true, Datatype: null, Language: null, Value: { Length: > 0 } text }
            }
        && Ascii.IsValid(text);

    private static bool IsSimplePattern(Constant pattern) =>
        IsAsciiText(pattern)
        && pattern
            .Term.Value.TrimStart('^')
            .All(next => char.IsAsciiLetterOrDigit(next) || next is ' ' or '_');

    private static bool IsCaseFlag(Expression flags) => flags is Constant { Term.Value: "i" };
}
