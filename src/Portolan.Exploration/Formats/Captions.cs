using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Formats;

/// <summary>What a picture calls a term.</summary>
internal static class Captions
{
    /// <summary>Its label, or else the end of its IRI as words.</summary>
    public static string CaptionOf(this Answer answer, int id) =>
        answer.LabelOf(id)
        ?? answer.Terms[id] switch
        {
            { IsIri: true } iri => Uri.UnescapeDataString(LocalName(iri.Value)).Replace('_', ' '),
            var other => other.IsBlank ? "(blank)" : other.Value,
        };

    /// <summary>Empty for the edges of a map, which all have the same predicate.</summary>
    public static string CaptionOf(this Answer answer, Triple edge) =>
        answer.Terms[edge.Predicate] == Pt.Reaches ? "" : answer.CaptionOf(edge.Predicate);

    public static string LocalName(string iri) =>
        iri[(iri.AsSpan(0, Math.Max(0, iri.Length - 1)).LastIndexOfAny("#/:") + 1)..];
}
