using Portolan.Graphs;
using Portolan.Sources.Buckets;

namespace Portolan.Sources.Endpoints;

/// <summary>Fetches the next few rings around a small frontier in one round trip, with a query for each distinct step.</summary>
/// <remarks>Whatever is missing afterwards is fetched in the usual way.</remarks>
internal sealed class LookAhead(ProvenQueries queries, CrawlSettings settings, TimeProvider clock)
{
    public const int Furthest = 5;

    // More steps than this make queries that take longer to compile than a round trip.
    private const int MostSteps = 4;

    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMinutes(1);

    private long _restsUntil;

    private bool IsResting => clock.GetUtcNow().UtcTicks < Volatile.Read(ref _restsUntil);

    private bool IsAvailable =>
        queries.Dialect.LooksAhead && !IsResting && queries.Cap.SafeRows >= RingQuery.FewestRows;

    public async Task<Expansion[]> FetchAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        var spelling = new NodeSpelling(queries.Dialect, visit.Terms);
        var rings = RingsWithinLimits(plan);
        if (rings.Count < 2 || !IsAvailable || !frontier.All(spelling.IsPlainIri))
        {
            return [];
        }

        using var timeout = new CancellationTokenSource(
            TimeSpan.FromSeconds(settings.LookAheadTimeout),
            clock
        );
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, visit.Budget.Token);
        var ringQueries = rings
            .SelectMany(ring => ring)
            .Distinct()
            .Select(step => new RingQuery(step, rings, variable => spelling.Bind(variable, frontier))
            {
                MostRows = queries.Cap.SafeRows,
                MostNodes = settings.BucketNodes,
            });
        return await Task.WhenAll(ringQueries.Select(query => TryFetchAsync(visit, query, either.Token)));
    }

    /// <summary>The links in rows that hold an origin, and a target unless the origin has no link.</summary>
    internal static Expansion Collect(Step step, TermTable terms, List<int[]> rows)
    {
        if (rows.Exists(row => row[0] == IGraphSource.Unbound))
        {
            throw EndpointFailure.Unasked();
        }

        int[] nodes = [.. rows.Select(row => row[0]).Distinct()];
        var places = nodes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var links = new LinkCollector(step, terms, nodes.Length);
        foreach (var row in rows.Where(row => row[1] != IGraphSource.Unbound))
        {
            links.Add(places[row[0]], row);
        }

        return new Expansion(step, nodes, links.Finish());
    }

    private List<IReadOnlyList<Step>> RingsWithinLimits(IEnumerable<IReadOnlyList<Step>> plan)
    {
        List<IReadOnlyList<Step>> rings = [];
        HashSet<Step> steps = [];
        foreach (var ring in plan.Take(settings.LookAhead + 1))
        {
            steps.UnionWith(ring);
            if (ring.Count == 0 || steps.Count > MostSteps)
            {
                break;
            }

            rings.Add(ring);
        }

        return rings;
    }

    private async Task<Expansion> TryFetchAsync(Visit visit, RingQuery query, CancellationToken cancellation)
    {
        try
        {
            var select = query.Text();
            var question = new Question(query.Variables, _ => select)
            {
                Prologue = queries.Dialect.InOrder,
                HasFallback = true,
                Literals = query.Literals,
            };
            var page = await queries.AskAsync(visit, question, select, cancellation);
            return Collect(
                query.Step,
                visit.Terms,
                page.Whole ? query.RowsOfWholeRings(visit, page.Rows) : []
            );
        }
        catch (Exception failure)
            when (failure is EndpointFailure or OperationCanceledException
                && !visit.Budget.Token.IsCancellationRequested
            )
        {
            // The plain queries that follow either do better, or name the cause.
            Volatile.Write(ref _restsUntil, (clock.GetUtcNow() + RestAfterFailure).UtcTicks);
            return new Expansion(query.Step, [], []);
        }
    }
}
