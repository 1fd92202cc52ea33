using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Formats;

/// <summary>What a picture calls a term.</summary>
internal static class Captions
{
    /// <summary>Its label, or else the end of its IRI as words.</summary>
    public static string CaptionOf(this Answer answer, int id) =>
        answer.LabelOf(id) ?? PlainName(answer.Terms[id]);

    /// <summary>Empty for the edges of a map, which all have the same predicate.</summary>
    public static string CaptionOf(this Answer answer, Triple edge) =>
        answer.Terms[edge.Predicate] == Pt.Reaches ? "" : answer.CaptionOf(edge.Predicate);

    /// <summary>What a picture must say of itself: that it is partial, or else the answer's note.</summary>
    public static string? Remark(this Answer answer) =>
        answer.Budget?.Reason is { } reason ? "Incomplete. " + reason : answer.Note;

    public static string LocalName(string iri) => LocalNames.Of(iri);

    private static string PlainName(Term term) =>
        term switch
        {
            { IsIri: true } => LocalNames.Words(term.Value),
            { IsBlank: true } => "(blank)",
            { Parts: { } parts } =>
                $"«{PlainName(parts.Subject)} {PlainName(parts.Predicate)} {PlainName(parts.Target)}»",
            _ => term.Value,
        };
}
