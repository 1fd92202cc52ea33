using Portolan.Graphs;

namespace Portolan.Sources.Catalog;

/// <summary>A way from a node to its label.</summary>
/// <param name="LiteralForm">For SKOS-XL, the predicate that leads on from the label's node to its text.</param>
internal sealed record LabelPath(string Predicate, string? LiteralForm = null);

/// <summary>What counts as a label. Search defines that, and the catalogue indexes accordingly.</summary>
internal interface ILabelRules
{
    /// <summary>Differs between rules that would index differently.</summary>
    string Key { get; }

    /// <param name="predicates">The predicates that the store is known to have.</param>
    Task<IReadOnlyList<LabelPath>> FindPathsAsync(Visit visit, IReadOnlyList<string> predicates);

    /// <summary>The text without its case and accents.</summary>
    string Fold(string text);

    /// <summary>The names by which an IRI that has no label is found.</summary>
    IEnumerable<Term> LocalNames(Term iri);
}
