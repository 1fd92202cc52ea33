using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>
/// The extent of <c>?</c> or of one class, whose count and top level come from the catalogue. The instances that it lists,
/// and the terms that it opens, are always the source's.
/// </summary>
internal sealed class CatalogExtent : IExtent
{
    private readonly FacetScope _scope;
    private readonly ComplexClass _query;
    private readonly Lazy<Task<IExtent>> _live;
    private readonly Tally _tally;
    private readonly DateTimeOffset _asOf;
    private readonly bool _isEstimate;

    private CatalogExtent(
        FacetScope scope,
        ComplexClass query,
        Func<Task<IExtent>> openLive,
        Tally tally,
        DateTimeOffset asOf,
        bool isEstimate
    )
    {
        _scope = scope;
        _query = query;
        _live = new(openLive);
        _tally = tally;
        _asOf = asOf;
        _isEstimate = isEstimate;
    }

    public static bool CanDescribe(FacetScope scope, ComplexClass query) =>
        query is TopClass or TypeClass && scope.Graph.Excluded.Count == 0 && !scope.ShowsSystemGraphs;

    /// <param name="openLive">Opens the same extent at the source.</param>
    /// <returns>Null if the source must count, or can do better at little cost.</returns>
    public static async Task<CatalogExtent?> FindAsync(
        FacetScope scope,
        ComplexClass query,
        Func<Task<IExtent>> openLive
    )
    {
        if (!CanDescribe(scope, query) || await FindCatalogAsync(scope, query) is not { } catalog)
        {
            return null;
        }

        var counter = new CatalogTally(catalog.Statistics, scope.Hierarchy);
        var tally = query is TypeClass type ? counter.OfClass(type.Iri) : counter.OfEverything();
        if (tally is null)
        {
            return null;
        }

        // The catalogue has the engine's count of literals, in which a string may count once for each of its spellings.
        var mayCountStringsTwice =
            query is TopClass
            && scope.Engine.HasInexactLiterals()
            && tally.Total <= scope.Settings.ExactJoins;
        var isAsGoodAsCounting = counter.IsExact && !catalog.IsStale && !mayCountStringsTwice;
        if (!isAsGoodAsCounting && !scope.Settings.IsLarge(tally.Total))
        {
            return null;
        }

        return new CatalogExtent(scope, query, openLive, tally, catalog.AsOf, isEstimate: !counter.IsExact);
    }

    public async Task<Tally> TallyAsync(
        IReadOnlyList<ComplexProperty> chain,
        IReadOnlyList<ComplexClass> probes
    )
    {
        if (chain.Count == 0)
        {
            return _tally;
        }

        var live = await _live.Value;
        return await live.TallyAsync(chain, probes);
    }

    public async Task<List<ValueCount>> ValuesAsync(
        IReadOnlyList<ComplexProperty> chain,
        Paging page,
        string? text
    )
    {
        var live = await _live.Value;
        return await live.ValuesAsync(chain, page, text);
    }

    public async Task<InstancePage> PageAsync(Paging page)
    {
        if (_scope.Settings.IsLarge(_tally.Total))
        {
            return await new QueriedExtent(_scope, _query).UnsortedPageAsync(page);
        }

        var live = await _live.Value;
        return await live.PageAsync(page);
    }

    public FacetView Qualify(FacetView view) => view with { AsOf = _asOf, IsSampled = _isEstimate };

    /// <summary>The view of everything starts a catalogue. That of a class only uses one that is there.</summary>
    private static async Task<CatalogSnapshot?> FindCatalogAsync(FacetScope scope, ComplexClass query)
    {
        if (query is TypeClass && await scope.Graph.FindCatalogAsync(CatalogUse.Planning) is null)
        {
            return null;
        }

        return await scope.Graph.FindCatalogAsync(CatalogUse.Answering);
    }
}
