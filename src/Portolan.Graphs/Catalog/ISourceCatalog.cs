namespace Portolan.Graphs.Catalog;

/// <summary>What a request wants of the catalogue. It decides whether a build starts, and whether a stale one serves.</summary>
internal enum CatalogUse
{
    /// <summary>Counts that only steer a plan. A stale catalogue serves, and no build starts.</summary>
    Planning,

    /// <summary>Labels or counts for an answer. A build starts, and a stale catalogue serves only for a large store.</summary>
    Answering,
}

/// <summary>The catalogues of one source: one for each identity and dataset.</summary>
internal interface ISourceCatalog
{
    /// <summary>The visit's catalogue, or null if it must do without. This sends no query and waits for no endpoint.</summary>
    ValueTask<CatalogSnapshot?> FindAsync(Visit visit, CatalogUse use);

    /// <summary>Current statistics, for which it waits or, if the visit may not use a catalogue, asks the source.</summary>
    Task<StoreStatistics> SurveyAsync(Visit visit);
}

/// <summary>A source that may have a catalogue.</summary>
internal interface ICatalogedSource
{
    ISourceCatalog? Catalog { get; }
}

/// <summary>A finished catalogue. It never changes: a rebuild makes another.</summary>
/// <param name="Labels">Null if there was no room for the index.</param>
internal sealed record CatalogSnapshot(StoreStatistics Statistics, ILabelIndex? Labels)
{
    /// <summary>Whether the store may have changed since.</summary>
    public bool IsStale { get; init; }

    public DateTimeOffset AsOf => Statistics.AsOf;

    /// <summary>Whether the source had no triple with this predicate. A sample or a stale catalogue never proves that.</summary>
    public bool LacksPredicate(string iri) =>
        !IsStale
        && Statistics.ListsEverything
        && !Statistics.Predicates.ContainsKey(iri)
        && !Statistics.SystemPredicates.Contains(iri);

    /// <summary>Whether the source had no instance of this class. A sample or a stale catalogue never proves that.</summary>
    public bool LacksClass(string iri) =>
        !IsStale
        && Statistics.ListsEverything
        && !Statistics.Classes.ContainsKey(iri)
        && !Statistics.SystemClasses.Contains(iri);
}

internal static class CatalogAccess
{
    /// <inheritdoc cref="ISourceCatalog.FindAsync"/>
    public static ValueTask<CatalogSnapshot?> FindCatalogAsync(
        this IGraphSource source,
        Visit visit,
        CatalogUse use
    ) => source is ICatalogedSource { Catalog: { } catalog } ? catalog.FindAsync(visit, use) : default;

    /// <inheritdoc cref="ISourceCatalog.FindAsync"/>
    /// <remarks>The catalogue describes the whole source: <see cref="GraphView.Excluded"/> does not apply.</remarks>
    public static ValueTask<CatalogSnapshot?> FindCatalogAsync(this GraphView graph, CatalogUse use) =>
        graph.Source.FindCatalogAsync(graph.Visit, use);
}
