using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <summary>A step as SPARQL. Each question's first column is the node that the step starts from.</summary>
/// <param name="byId">Whether that column holds the node's id instead, since an engine may give a literal back respelled.</param>
internal sealed class StepQuestions(Step step, bool byId)
{
    public const string Target = "o";

    private string Origin => byId ? "i" : "s";

    /// <summary>The step's one predicate, which then needs no column.</summary>
    public Term? Predicate { get; } = step.Predicates is [var only] && SparqlText.IsConstant(Term.Iri(only)) ? Term.Iri(only) : null;

    /// <summary>Rows of origin, target and, unless there is one <see cref="Predicate"/>, predicate.</summary>
    /// <param name="targets">Text that binds <see cref="Target"/>, to find only the links to some nodes.</param>
    public Question Links(string targets = "") =>
        new(Predicate is null ? [Origin, Target, "p"] : [Origin, Target], bindings => $"{bindings} {Pattern()} {targets}")
        {
            Subject = "s",
            IsOneStep = targets.Length == 0,
            IdVariable = byId ? Origin : null,
            Literals = step.Direction == Direction.Out && step.Reach.HasFlag(Reach.Literals) ? [Target] : [],
        };

    /// <summary>Rows of origin and number of links.</summary>
    public Question Counts() => Links() with
    {
        Variables = [Origin, "n"],
        Pattern = bindings => $"SELECT ?{Origin} (COUNT(*) AS ?n) WHERE {{ {{ {Links().Select(bindings)} }} }} GROUP BY ?{Origin}",
        Literals = [],
    };

    private string Pattern()
    {
        var predicate = Predicate is { } only ? SparqlText.Constant(only) : "?p";
        var triple = step.Direction == Direction.Out ? $"?s {predicate} ?o ." : $"?o {predicate} ?s .";
        return string.Join(' ', [triple, .. Conditions().Select(condition => $"FILTER({condition})")]);
    }

    private IEnumerable<string> Conditions()
    {
        if (step.Reach != Reach.All)
        {
            yield return step.Reach == Reach.Literals ? "isLiteral(?o)" : "!isLiteral(?o)";
        }

        foreach (var prefix in step.Skipped)
        {
            yield return $"!STRSTARTS(STR(?p), {SparqlText.Quote(prefix)})";
        }

        if (!step.IsWildcard && Predicate is null)
        {
            yield return step.Predicates.All(iri => SparqlText.IsConstant(Term.Iri(iri)))
                ? $"?p IN ({string.Join(", ", step.Predicates.Select(SparqlText.Iri))})"
                : $"STR(?p) IN ({string.Join(", ", step.Predicates.Select(SparqlText.Quote))})";
        }
    }
}
