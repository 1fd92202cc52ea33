using System.Text;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <summary>A step as one triple pattern with its filters.</summary>
internal sealed class StepPattern(Step step)
{
    private const int FewPredicates = 4;

    // The predicates of rdf:, rdfs: and owl: that data uses in bulk.
    private static readonly string[] CommonSchema =
    [
        Rdf.Namespace + "type",
        Rdf.Namespace + "first",
        Rdf.Namespace + "rest",
        Rdf.Namespace + "predicate",
        Rdfs.Namespace + "label",
        Rdfs.Namespace + "comment",
        Rdfs.Namespace + "seeAlso",
        Rdfs.Namespace + "isDefinedBy",
        Rdfs.Namespace + "subClassOf",
        Owl.Namespace + "sameAs",
    ];

    /// <summary>The step's one predicate, which then needs no variable.</summary>
    public Term? Predicate { get; } =
        step.Predicates is [var only] && SparqlText.IsConstant(Term.Iri(only)) ? Term.Iri(only) : null;

    /// <summary>Whether the step can arrive at a literal.</summary>
    public bool ReachesLiterals => step.Direction == Direction.Out && step.Reach.HasFlag(Reach.Literals);

    /// <summary>
    /// Whether to skip the schema's common predicates by name, and let its rare ones through for the reader to drop.
    /// Comparing the text of every row's predicate is a quarter of Virtuoso's work in a crawl.
    /// </summary>
    public bool IsLoose { get; init; }

    /// <summary>
    /// Whether it is cheaper to read each node's triples and keep some, as for labels. Given the predicates as IRIs, Virtuoso
    /// scans all their triples instead, which takes seconds in a large store.
    /// </summary>
    private bool PicksAmongOwnTriples =>
        step.Direction == Direction.Out
        && step.Predicates.Count > FewPredicates
        && step.Predicates.All(iri => Ascii.IsValid(iri));

    /// <summary>The pattern over three variables, named without their question marks.</summary>
    public string Text(string origin, string predicate, string target)
    {
        var verb = Predicate is { } only ? SparqlText.Constant(only) : "?" + predicate;
        var triple =
            step.Direction == Direction.Out
                ? $"?{origin} {verb} ?{target} ."
                : $"?{target} {verb} ?{origin} .";
        return string.Join(
            ' ',
            [triple, .. Conditions(verb, target).Select(condition => $"FILTER({condition})")]
        );
    }

    private IEnumerable<string> Conditions(string verb, string target)
    {
        if (step.Reach != Reach.All)
        {
            yield return step.Reach == Reach.Literals ? $"isLiteral(?{target})" : $"!isLiteral(?{target})";
        }

        var skippedPrefixes = step.Skipped.AsEnumerable();
        if (IsLoose && Step.SchemaNamespaces.All(step.Skipped.Contains))
        {
            yield return $"{verb} NOT IN ({string.Join(", ", CommonSchema.Select(SparqlText.Iri))})";
            skippedPrefixes = skippedPrefixes.Except(Step.SchemaNamespaces);
        }

        foreach (var prefix in skippedPrefixes)
        {
            yield return $"!STRSTARTS(STR({verb}), {SparqlText.Quote(prefix)})";
        }

        if (!step.IsWildcard && Predicate is null)
        {
            yield return IsAmongPredicates(verb);
        }
    }

    private string IsAmongPredicates(string verb)
    {
        if (!PicksAmongOwnTriples && step.Predicates.All(iri => SparqlText.IsConstant(Term.Iri(iri))))
        {
            return $"{verb} IN ({string.Join(", ", step.Predicates.Select(SparqlText.Iri))})";
        }

        return $"STR({verb}) IN ({string.Join(", ", step.Predicates.Select(SparqlText.Quote))})";
    }
}
