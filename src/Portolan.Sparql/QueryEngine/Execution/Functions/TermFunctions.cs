using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>The functions on RDF terms (SPARQL 1.1, 17.4.2), which see each term exactly as it is spelled. Null is an error.</summary>
internal static class TermFunctions
{
    public static Term? Apply(BuiltIn function, ReadOnlySpan<Term> arguments)
    {
        var term = arguments[0];
        return function switch
        {
            BuiltIn.SameTerm => Term.Of(Comparisons.AreSameTerm(term, arguments[1])),
            BuiltIn.IsIri => Term.Of(term.IsIri),
            BuiltIn.IsBlank => Term.Of(term.IsBlank),
            BuiltIn.IsLiteral => Term.Of(term.IsLiteral),
            BuiltIn.IsTriple => Term.Of(term.IsTriple),
            BuiltIn.IsNumeric => Term.Of(Number.Of(term) is not null),
            BuiltIn.HasLang => Term.Of(term.Language is not null),
            BuiltIn.HasLangDir => Term.Of(term.Direction is not null),
            BuiltIn.Str when term.IsIri || term.IsLiteral => Term.Literal(term.Value),
            BuiltIn.Lang when term.IsLiteral => Term.Literal(term.Language ?? ""),
            BuiltIn.LangDir when term.IsLiteral => Term.Literal(term.Direction ?? ""),
            BuiltIn.Datatype when term.IsLiteral => Term.Iri(DatatypeOf(term)),
            BuiltIn.StrDt when term.IsSimpleString() && arguments[1].IsIri => Term.Literal(
                term.Value,
                datatype: arguments[1].Value
            ),
            BuiltIn.StrLang or BuiltIn.StrLangDir => Tagged(arguments),
            BuiltIn.Triple when !term.IsLiteral && arguments[1].IsIri => Nested(
                term,
                arguments[1],
                arguments[2]
            ),
            BuiltIn.Subject => term.Parts?.Subject,
            BuiltIn.Predicate => term.Parts?.Predicate,
            BuiltIn.Object => term.Parts?.Target,
            _ => null,
        };
    }

    /// <summary>The function IRI. Without a base, a relative reference stays as it is.</summary>
    public static Term? ToIri(Term term, string? baseIri)
    {
        if (term.IsIri)
        {
            return term;
        }

        return term.IsSimpleString()
            ? Term.Iri(IriReference.Resolve(term.Value, baseIri) ?? term.Value)
            : null;
    }

    private static string DatatypeOf(Term literal) =>
        literal switch
        {
            { Datatype: { } datatype } => datatype,
            { Direction: not null } => Datatypes.DirectionalString,
            { Language: not null } => Datatypes.LanguageString,
            _ => Xsd.Text,
        };

    private static Term? Tagged(ReadOnlySpan<Term> arguments)
    {
        foreach (var argument in arguments)
        {
            if (!argument.IsSimpleString())
            {
                return null;
            }
        }

        var language = arguments[1].Value;
        if (language.Length == 0 || arguments is [_, _, { Value: not ("ltr" or "rtl") }])
        {
            return null;
        }

        var tagged = Term.Literal(
            arguments[0].Value,
            arguments.Length > 2 ? $"{language}--{arguments[2].Value}" : language
        );
        return SparqlText.IsConstant(tagged) ? tagged : null;
    }

    private static Term? Nested(Term subject, Term predicate, Term target)
    {
        // The text of a triple term holds that of its parts, so nesting one in itself again and again doubles it each time.
        const int Longest = 1 << 20;
        var isTooLarge =
            subject.Value.Length + target.Value.Length > Longest
            || Math.Max(DepthOf(subject), DepthOf(target)) >= TripleParts.MaxDepth;
        return isTooLarge ? null : Term.Triple(subject, predicate, target);

        static int DepthOf(Term term) =>
            term.Parts is { } parts ? 1 + Math.Max(DepthOf(parts.Subject), DepthOf(parts.Target)) : 0;
    }
}
