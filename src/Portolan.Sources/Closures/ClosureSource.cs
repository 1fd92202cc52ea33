using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Closures;

/// <summary>An endpoint that fetches a whole walk at once where its engine has a good closure.</summary>
internal sealed class ClosureSource(
    EndpointSource endpoint,
    EndpointClient client,
    CrawlSettings crawl,
    ClosureSettings settings,
    TimeProvider clock
) : DelegatingSource(endpoint)
{
    private ClosureFetcher? _fetcher;

    public override async Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        if (plan is not Itinerary itinerary)
        {
            return await base.LookAheadAsync(visit, frontier, plan);
        }

        var engine = await IdentifyAsync(visit);
        if (crawl.LookAhead == 0 || settings.Rows == 0 || ClosureSyntax.Of(engine) is not { } syntax)
        {
            return [];
        }

        var fetcher = LazyInitializer.EnsureInitialized(ref _fetcher, () =>
            new ClosureFetcher(
                new ProvenQueries(client, syntax.Dialect, new RowCap(settings.Rows, clock)),
                syntax,
                settings,
                clock
            )
        );
        return await fetcher.FetchAsync(visit, frontier, itinerary);
    }
}
