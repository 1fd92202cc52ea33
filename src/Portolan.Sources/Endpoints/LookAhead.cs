using Portolan.Graphs;
using Portolan.Sources.Buckets;

namespace Portolan.Sources.Endpoints;

/// <summary>Fetches the next few rings around a small frontier in one round trip, with a query for each distinct step.</summary>
/// <remarks>
/// Each ring is a subquery with a LIMIT of its own, and counts only if it stays below it. So a hub costs a bounded reply, and
/// whatever is missing afterwards is fetched in the usual way.
/// </remarks>
internal sealed class LookAhead(ProvenQueries queries, CrawlSettings settings, TimeProvider clock)
{
    public const int Furthest = 5;

    private const string RingVariable = "pt_ring";

    // More steps than this make queries that take longer to compile than a round trip.
    private const int MostSteps = 4;

    // Rings grow, so the last gets all the rows that the others leave, and each of those this share.
    private const int NearShare = 10;

    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMinutes(1);

    private long _restsUntil;

    public async Task<Expansion[]> FetchAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        var (spelling, steps) = (new NodeSpelling(queries.Dialect, visit.Terms), new HashSet<Step>());
        var rings = plan.Take(settings.LookAhead + 1).TakeWhile(ring => Admit(steps, ring)).ToList();
        if (
            rings.Count < 2
            || !queries.Dialect.LooksAhead
            || clock.GetUtcNow().UtcTicks < Volatile.Read(ref _restsUntil)
            || queries.Cap.SafeRows < NearShare * NearShare
            || !frontier.All(spelling.IsPlainIri)
        )
        {
            return [];
        }

        using var patience = new CancellationTokenSource(
            TimeSpan.FromSeconds(settings.LookAheadTimeout),
            clock
        );
        using var either = CancellationTokenSource.CreateLinkedTokenSource(
            patience.Token,
            visit.Budget.Token
        );
        return await Task.WhenAll(
            steps.Select(async step =>
            {
                try
                {
                    return await FetchAsync(
                        visit,
                        variable => spelling.Bind(variable, frontier),
                        rings,
                        step,
                        either.Token
                    );
                }
                catch (Exception failure)
                    when (failure is EndpointFailure or OperationCanceledException
                        && !visit.Budget.Token.IsCancellationRequested
                    )
                {
                    // The plain queries that follow either do better, or name the cause.
                    Volatile.Write(ref _restsUntil, (clock.GetUtcNow() + RestAfterFailure).UtcTicks);
                    return new Expansion(step, [], []);
                }
            })
        );
    }

    private static bool Admit(HashSet<Step> steps, IReadOnlyList<Step> ring)
    {
        var fits = ring.Count > 0 && steps.Union(ring).Count() <= MostSteps;
        steps.UnionWith(fits ? ring : []);
        return fits;
    }

    /// <summary>The links in rows that hold an origin, and a target unless the origin has no link.</summary>
    internal static Expansion Collect(Step step, TermTable terms, List<int[]> rows)
    {
        int[] nodes =
        [
            .. rows.Select(row => row[0] >= 0 ? row[0] : throw EndpointFailure.Unasked()).Distinct(),
        ];
        var (places, links) = (
            nodes.Index().ToDictionary(pair => pair.Item, pair => pair.Index),
            new LinkCollector(step, terms, nodes.Length)
        );
        foreach (var row in rows.Where(row => row[1] != IGraphSource.Unbound))
        {
            links.Add(places[row[0]], row);
        }

        return new Expansion(step, nodes, links.Finish());
    }

    private async Task<Expansion> FetchAsync(
        Visit visit,
        Func<string, string> bind,
        List<IReadOnlyList<Step>> rings,
        Step step,
        CancellationToken cancellation
    )
    {
        var (pattern, room) = (new StepPattern(step) { IsLoose = true }, queries.Cap.SafeRows);
        int[] wanted = [.. Enumerable.Range(0, rings.Count).Where(ring => rings[ring].Contains(step))];
        var limits = wanted.ToDictionary(
            ring => ring,
            ring => ring == wanted[^1] ? room - ((wanted.Length - 1) * (room / NearShare)) : room / NearShare
        );
        string[] columns = pattern.Predicate is null ? ["s", "o", "p"] : ["s", "o"];

        // OPTIONAL gives a row to a node without links, so that the reply itself says which nodes it covers.
        var select = string.Join(
            " UNION ",
            wanted.Select(ring =>
                $"{{ SELECT ?{string.Join(" ?", columns)} ({ring} AS ?{RingVariable}) WHERE {{ "
                + $"{Nodes(ring, "s")} OPTIONAL {{ {pattern.Text("s", "p", "o")} }} }} LIMIT {limits[ring]} }}"
            )
        );
        var question = new Question([.. columns, RingVariable], _ => select)
        {
            Prologue = queries.Dialect.InOrder,
            HasFallback = true,
            Literals = pattern.ReachesLiterals ? ["o"] : [],
        };
        var (rows, whole) = await queries.AskAsync(visit, question, select, cancellation);
        var uncut = rows.GroupBy(row => row[columns.Length])
            .Where(ring => whole && ring.Count() < LimitOf(ring.Key));
        return Collect(step, visit.Terms, [.. uncut.SelectMany(ring => ring)]);

        int LimitOf(int cell) => limits.GetValueOrDefault(EndpointSource.Number(visit, cell));

        string Nodes(int ring, string variable)
        {
            if (ring == 0)
            {
                return bind(variable);
            }

            var (origin, predicate) = ($"pt_n{ring}", $"pt_p{ring}");
            var ways = rings[ring - 1]
                .Select(way => new StepPattern(way) { IsLoose = true })
                .Select(way =>
                    $"{{ {way.Text(origin, predicate, variable)}"
                    + (way.ReachesLiterals ? $" FILTER(!isLiteral(?{variable})) }}" : " }")
                );
            return $"{{ SELECT DISTINCT ?{variable} WHERE {{ {Nodes(ring - 1, origin)} {string.Join(" UNION ", ways)} }} "
                + $"LIMIT {settings.BucketNodes} }}";
        }
    }
}
