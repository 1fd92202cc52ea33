using Portolan.Exploration.Facets.Extents;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Facets;

/// <summary>Chooses who counts a view, and keeps what has been found in case the request runs out of time.</summary>
internal sealed class ViewBuilder(ViewRequest request)
{
    // The rest is kept for a sample.
    private const double ShareOfTimeForExactCounts = 0.5;

    // Jena and Blazegraph count many times more slowly than Virtuoso, which shows from about this many instances.
    private const int SlowOnRowStores = 2000;

    /// <summary>The whole view once <see cref="BuildAsync"/> has finished, and until then as much of it as is known.</summary>
    public FacetView Found { get; private set; } = new(request.Query);

    private ComplexClass Query => request.Query;

    public async Task BuildAsync(FacetScope scope)
    {
        var maySample = scope.Graph.Budget.Limits.AllowPartial && IsCountedByEndpoint(scope);
        if (!maySample)
        {
            await CountAsync(scope);
        }
        else if (await scope.TryAsync(ShareOfTimeForExactCounts, CountAsync) is null)
        {
            await SampleAsync(scope);
        }

        if (Found.AsOf is null && IsSlowToCount(scope) && CatalogExtent.CanDescribe(scope, Query))
        {
            // This starts a catalogue, which then serves the next such view.
            await scope.Graph.FindCatalogAsync(CatalogUse.Answering);
        }
    }

    private bool IsSlowToCount(FacetScope scope)
    {
        var countsRowByRow = scope.Engine is Engine.Jena or Engine.Blazegraph;
        return scope.Settings.IsLarge(Found.Count) || (countsRowByRow && Found.Count > SlowOnRowStores);
    }

    private bool IsCountedByEndpoint(FacetScope scope) => QueriedExtent.Suits(scope, scope.Normalise(Query));

    private async Task<FacetView> CountAsync(FacetScope scope)
    {
        try
        {
            var extent = await CatalogExtent.FindAsync(scope, Query, () => OpenAsync(scope))
                ?? await OpenAsync(scope);
            return await ReadAsync(scope, extent);
        }
        catch (PortolanException failure) when (failure.Fault == Fault.Upstream && SentClosure(scope))
        {
            // Jena overflows its stack on a long chain.
            return await ReadAsync(scope, await ListedExtent.WalkAsync(scope, Query));
        }
    }

    private bool SentClosure(FacetScope scope) =>
        scope.Normalise(Query).HasClosure && IsCountedByEndpoint(scope);

    private async Task<IExtent> OpenAsync(FacetScope scope)
    {
        if (!IsCountedByEndpoint(scope))
        {
            var listed = await ListedExtent.WalkAsync(scope, Query);
            Found = Found with { Count = listed.Instances.Count };
            return listed;
        }

        return scope.Engine.HasInexactLiterals()
            ? new ExactJoinExtent(scope, Query)
            : new QueriedExtent(scope, Query);
    }

    private async Task SampleAsync(FacetScope scope)
    {
        var sample = await new QueriedExtent(scope, Query).ListAsync(scope.Settings.Sample);
        var size = sample.Instances.Count;
        Found = new FacetView(Query) { Count = size, IsSampled = size >= scope.Settings.Sample };
        if (Found.IsSampled)
        {
            var reason =
                $"The endpoint could not count in time. The counts are those of a sample of {size} instances.";
            scope.Graph.Budget.MarkIncomplete(new PortolanException(Fault.TimedOut, reason));
        }

        await ReadAsync(scope, sample);
    }

    private async Task<FacetView> ReadAsync(FacetScope scope, IExtent extent)
    {
        var index = new FacetIndex(scope, extent, request);
        var terms = index.BuildAsync();
        var page = extent.PageAsync(request.InstancePage);
        try
        {
            await Task.WhenAll(terms, page);
        }
        finally
        {
            var instances = page.IsCompletedSuccessfully ? await page : Found.Page;
            var count = index.Count ?? Math.Max(Found.Count, instances.Nodes.Length);
            Found = extent.Qualify(Found with { Count = count, Page = instances, Index = index.Terms });
        }

        return Found;
    }
}
