using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Federation;
using Portolan.Sparql;

namespace Portolan.Exploration.Labels;

/// <summary>Which predicates name the nodes of a store.</summary>
/// <param name="Preferred">Those of <c>--label-predicate</c>.</param>
/// <param name="Further">Other well-known ones. They label only a node that has none of the preferred.</param>
/// <param name="Synonyms">They find a node, but do not label it.</param>
internal sealed record LabelScheme(
    IReadOnlyList<string> Preferred,
    IReadOnlyList<string> Further,
    IReadOnlyList<string> Synonyms
)
{
    public const string LiteralForm = SkosXl + "literalForm";

    private const string SkosXl = "http://www.w3.org/2008/05/skos-xl#";

    private static readonly string[] WellKnown =
    [
        .. ExplorationSettings.DefaultLabelPredicates.Select(Prefixes.Common.ReadIri),
        SkosXl + "prefLabel",
        "https://schema.org/name",
        "http://purl.org/dc/elements/1.1/title",
    ];

    /// <summary>The data's own predicates for names, best first. They label a node that has no other label.</summary>
    public IReadOnlyList<string> Own { get; init; } = [];

    /// <summary>An operator who lists the label predicates gets those alone.</summary>
    public bool IsOpen => Further.Count > 0;

    /// <summary>Every predicate by which a node is found.</summary>
    public IReadOnlyList<string> All => [.. Preferred.Union(Further).Union(Own).Union(Synonyms)];

    /// <summary>Those of <see cref="All"/> whose object is the text itself.</summary>
    public IReadOnlyList<string> Direct => [.. All.Where(predicate => !IsReified(predicate))];

    /// <summary>The scheme as the settings give it, before any look at the data.</summary>
    public static LabelScheme Configured(ExplorationSettings settings)
    {
        var preferred = settings.LabelIris;
        var isDefault = settings.LabelPredicates.SequenceEqual(ExplorationSettings.DefaultLabelPredicates);
        string[] further = isDefault ? [.. WellKnown.Except(preferred)] : [];
        var synonyms = settings.SynonymPredicates.Select(settings.Prefixes.ReadIri);
        return new LabelScheme(preferred, further, [.. synonyms.Except(preferred)]);
    }

    /// <summary>The scheme with the data's own predicates, which a few bounded queries find.</summary>
    /// <param name="predicates">All the store's predicates, if the caller knows them.</param>
    public static async Task<LabelScheme> OfAsync(
        GraphView graph,
        ExplorationSettings settings,
        IReadOnlyList<string>? predicates = null
    )
    {
        var configured = Configured(settings);
        if (!configured.IsOpen)
        {
            return configured;
        }

        var found = await graph.AskEachSourceAsync(source =>
            OwnLabelFinder.FindAsync(source, configured, predicates)
        );
        return configured with { Own = [.. found.SelectMany(own => own).Distinct()] };
    }

    /// <summary>Whether the predicate leads to a node that holds the text as its <see cref="LiteralForm"/>.</summary>
    public static bool IsReified(string predicate) =>
        predicate is SkosXl + "prefLabel" or SkosXl + "altLabel" or SkosXl + "hiddenLabel";

    /// <summary>SPARQL that binds <c>?s</c> to a node and <c>?l</c> to its text.</summary>
    public static string Pattern(string predicate)
    {
        if (IsReified(predicate))
        {
            return $"?s <{predicate}> ?form . ?form <{LiteralForm}> ?l .";
        }

        if (SparqlText.IsConstant(Term.Iri(predicate)))
        {
            return $"?s <{predicate}> ?l .";
        }

        return $"?s ?verb ?l . FILTER(STR(?verb) = {SparqlText.Quote(predicate)})";
    }

    public bool IsSynonym(string predicate) => Synonyms.Contains(predicate);

    public LabelKind KindOf(NodeLabel label)
    {
        if (label.Predicate is not { } predicate)
        {
            return LabelKind.LocalName;
        }

        return IsSynonym(predicate) ? LabelKind.Synonym : LabelKind.Label;
    }
}
