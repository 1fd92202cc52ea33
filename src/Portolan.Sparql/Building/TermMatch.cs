using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>A term in a triple pattern, written so that the engine finds that term in every spelling, and no other term.</summary>
/// <param name="Text">What stands in the triple pattern: the constant, or a variable.</param>
/// <param name="Clause">What must stand before the triple pattern, in the same group. It may be empty.</param>
internal readonly record struct TermMatch(string Text, string Clause = "")
{
    /// <param name="variable">A variable that the query uses for nothing else, with its question mark.</param>
    /// <exception cref="PortolanException">The term is a blank node, or holds one.</exception>
    public static TermMatch Of(Term term, Engine engine, string variable)
    {
        if (engine == Engine.Virtuoso)
        {
            return OnVirtuoso(term, variable);
        }

        if (term.IsTriple && HasTripleTerms(engine))
        {
            return new(variable, $"{{ BIND({SparqlText.Expression(term)} AS {variable}) }}");
        }

        if (!SurvivesParsing(term))
        {
            return new(variable, $"FILTER({Condition(variable, term, engine)})");
        }

        var constant = SparqlText.Constant(term);
        if (IsPlainString(term) && MayKeepStringsApart(engine))
        {
            return new(variable, $"VALUES {variable} {{ {constant} {constant}^^<{Xsd.Text}> }}");
        }

        return new(constant);
    }

    /// <summary>The same for the object of a triple pattern whose predicate is a variable.</summary>
    /// <remarks>
    /// Virtuoso then reads the object from an index that has one entry for all equal values, such as 1 and true. So one
    /// pattern finds the triple through that index, and the caller's reads the term that is stored.
    /// </remarks>
    /// <param name="subjectAndPredicate">The start of the pattern, as it is written.</param>
    public static TermMatch OfObject(Term term, Engine engine, string variable, string subjectAndPredicate)
    {
        if (engine != Engine.Virtuoso || term.Datatype is null)
        {
            return Of(term, engine, variable);
        }

        var literal = VirtuosoLiteral.Of(term);
        var equal = variable + "_equal";
        var lookup = $"{subjectAndPredicate} {equal} . FILTER({VirtuosoLiteral.Lookup(equal, [literal])})";

        // Outside an IF, the condition would send the second pattern through that index too.
        return new(
            variable,
            $"{lookup} FILTER(IF(isLiteral({variable}), {literal.Condition(variable)}, false))"
        );
    }

    /// <summary>An expression that is true where a variable that is already bound holds the term.</summary>
    public static string Condition(string variable, Term term, Engine engine)
    {
        if (term.IsBlank)
        {
            throw PortolanException.BadRequest($"{term} cannot be written in a SPARQL query.");
        }

        if (term.IsTriple)
        {
            return HasTripleTerms(engine) ? $"sameTerm({variable}, {SparqlText.Expression(term)})" : "1 = 0";
        }

        if (engine == Engine.Virtuoso && term.IsLiteral)
        {
            return VirtuosoLiteral.Of(term).Condition(variable);
        }

        // Virtuoso's optimiser gets sameTerm with a constant wrong.
        var hasTwoSpellings = IsPlainString(term) && MayKeepStringsApart(engine);
        if (SurvivesParsing(term) && engine != Engine.Virtuoso && !hasTwoSpellings)
        {
            return $"sameTerm({variable}, {SparqlText.Constant(term)})";
        }

        var sameText = $"STR({variable}) = {SparqlText.Quote(term.Value)}";
        if (term.IsIri)
        {
            return $"{sameText} && !isLiteral({variable})";
        }

        if (term.Language is { } language)
        {
            return $"{sameText} && LANG({variable}) = {SparqlText.Quote(language)}";
        }

        var datatype = SparqlText.Quote(term.Datatype ?? Xsd.Text);
        return $"{sameText} && isLiteral({variable}) && LANG({variable}) = \"\" && STR(DATATYPE({variable})) = {datatype}";
    }

    /// <summary>Whether the term has a constant that no parser refuses, or resolves to another term.</summary>
    public static bool SurvivesParsing(Term term) =>
        SparqlText.IsConstant(term) && !(term.IsIri && HasDotSegment(term.Value));

    /// <summary>Whether the engine may know the function TRIPLE. One that does not holds no triple term.</summary>
    public static bool HasTripleTerms(Engine engine) =>
        engine is not (Engine.Virtuoso or Engine.Blazegraph or Engine.QLever or Engine.Neptune);

    private static TermMatch OnVirtuoso(Term term, string variable)
    {
        // It leaves relative IRIs and dot segments as they are.
        if (term.IsIri && TermSyntax.IsWritableIri(term.Value))
        {
            return new($"<{term.Value}>");
        }

        if (term.IsIri)
        {
            return new(
                variable,
                $"FILTER(isIRI({variable}) && STR({variable}) = {SparqlText.Quote(term.Value)})"
            );
        }

        if (!term.IsLiteral)
        {
            return new(variable, $"FILTER({Condition(variable, term, Engine.Virtuoso)})");
        }

        var literal = VirtuosoLiteral.Of(term);
        var lookup = $"FILTER({VirtuosoLiteral.Lookup(variable, [literal])})";
        return new(
            variable,
            literal.IsFoundByLookupAlone ? lookup : $"{lookup} FILTER({literal.Condition(variable)})"
        );
    }

    private static bool IsPlainString(Term term) =>
        term is { IsLiteral: true, Language: null, Datatype: null };

    /// <summary>Before RDF 1.1, <c>"a"</c> and <c>"a"^^xsd:string</c> were two terms.</summary>
    private static bool MayKeepStringsApart(Engine engine) =>
        engine is Engine.Generic or Engine.Blazegraph or Engine.Neptune;

    private static bool HasDotSegment(string iri) =>
        iri.Contains("/.", StringComparison.Ordinal)
        && iri.Split('/', '?', '#').Any(segment => segment is "." or "..");
}
