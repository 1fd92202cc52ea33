using Portolan.Graphs;

namespace Portolan.Exploration.Labels;

/// <summary>A text by which a node can be found.</summary>
/// <param name="Predicate">Null where the text is the end of the node's IRI.</param>
internal readonly record struct NodeLabel(Term Node, Term Label, string? Predicate);

/// <summary>What a text is to its node, best first.</summary>
internal enum LabelKind
{
    Label,
    Synonym,
    LocalName,
}
