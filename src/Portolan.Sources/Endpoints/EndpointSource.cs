using System.Globalization;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Dialects;

namespace Portolan.Sources.Endpoints;

/// <summary>
/// A SPARQL endpoint as a graph. For engines that cannot be asked about blank nodes, put a <see cref="BlankNodeSource"/> above
/// it.
/// </summary>
public sealed class EndpointSource(EndpointClient client, CrawlSettings settings, TimeProvider clock)
    : IGraphSource
{
    // An engine may try every pair of two VALUES blocks, so the targets of a join go in small lots, and only a few lots.
    private const int TargetsPerJoin = 250;
    private const int MostJoins = 8;

    // What a row costs while its request lasts, with its share of the term table.
    private const int BytesPerRow = 160;

    private Fetchers? _fetchers;

    public ValueTask<Engine> IdentifyAsync(Visit visit) => client.IdentifyAsync(visit);

    public Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        LinksAsync(visit, frontier, step, questions => questions.Links());

    public async Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    ) => await (await FetchersAsync(visit)).Ahead.FetchAsync(visit, frontier, plan);

    public async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        var found = await TryJoinAsync(visit, frontier, step, targets)
            ?? await ExpandAsync(visit, frontier, step);
        return Array.ConvertAll(found, links => Array.FindAll(links, link => targets.Contains(link.Node)));
    }

    public async Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var counts = new int[frontier.Count];
        await FetchStepAsync(
            visit,
            frontier,
            step,
            questions => questions.Counts(),
            (index, row) => counts[index] = Number(visit, row[1])
        );
        return counts;
    }

    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var fetcher = (await FetchersAsync(visit)).Frontier;
        var question = new Question(selection.Variables, selection.Pattern)
        {
            Prologue = (selection.JoinsInOrder ? fetcher.Dialect.InOrder : "") + selection.Prologue,
            Literals = selection.Literals,
            RowsDiffer = selection.RowsDiffer,
        };
        var rows = new HashSet<int[]>(RowComparer.Instance);
        if (selection.Values is { } values)
        {
            foreach (var nodes in BySpelling(visit, fetcher.Dialect, values.Nodes.Distinct()))
            {
                await fetcher.FetchAsync(
                    visit,
                    question with
                    {
                        Subject = values.Variable,
                    },
                    [.. nodes],
                    Take
                );
            }
        }
        else if (selection.Keys is { } keys)
        {
            await fetcher.FetchAsync(visit, question, keys, Take);
        }
        else
        {
            Take(await fetcher.FetchAsync(visit, question));
        }

        return [.. rows];

        void Take(List<int[]> found)
        {
            visit.Budget.Hold((long)BytesPerRow * found.Count);
            rows.UnionWith(found.Select(row => row[..^1]));
        }
    }

    internal static int Number(Visit visit, int cell) =>
        cell >= 0 && int.TryParse(visit.Terms[cell].Value, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw EndpointFailure.Unasked();

    private static IEnumerable<IGrouping<Spelling, int>> BySpelling(
        Visit visit,
        Dialect dialect,
        IEnumerable<int> nodes
    )
    {
        var groups = nodes.ToLookup(new NodeSpelling(dialect, visit.Terms).Of);
        if (groups.Contains(Spelling.Impossible))
        {
            var term = visit.Terms[groups[Spelling.Impossible].First()];
            var reason = term.IsBlank
                ? "The endpoint cannot be asked about a blank node."
                : $"{term} cannot be written in a SPARQL query.";
            visit.Budget.MarkIncomplete(new(Fault.Inexact, reason));
        }

        return groups.Where(group => group.Key != Spelling.Impossible);
    }

    /// <summary>The links that the endpoint finds when it is told the targets, or null if it cannot be told them.</summary>
    private async Task<Link[][]?> TryJoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        var spelling = new NodeSpelling((await FetchersAsync(visit)).Frontier.Dialect, visit.Terms);
        var buckets = 1 + (frontier.Count / settings.BucketNodes);
        var mostTargets = TargetsPerJoin * Math.Max(1, MostJoins / buckets);
        if (targets.Count > mostTargets || targets.Any(node => spelling.Of(node) != Spelling.Resource))
        {
            return null;
        }

        try
        {
            var lots = targets.Chunk(TargetsPerJoin).Select(lot => spelling.Bind(StepQuestions.Target, lot));
            var found = await Task.WhenAll(
                lots.Select(lot =>
                    LinksAsync(visit, frontier, step, questions =>
                        questions.Links(lot) with
                        {
                            HasFallback = true,
                        }
                    )
                )
            );
            return [.. frontier.Select((_, place) => found.SelectMany(links => links[place]).ToArray())];
        }
        catch (EndpointFailure failure) when (!failure.IsPause)
        {
            // The targets may be what makes the query too large, and splitting the frontier does not shorten them.
            return null;
        }
    }

    private async Task<Link[][]> LinksAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        Func<StepQuestions, Question> ask
    )
    {
        var links = new LinkCollector(step, visit.Terms, frontier.Count);
        await FetchStepAsync(visit, frontier, step, ask, links.Add);
        return links.Finish();
    }

    /// <param name="take">Receives each row, with its node's place in the frontier.</param>
    private async Task FetchStepAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        Func<StepQuestions, Question> ask,
        Action<int, int[]> take
    )
    {
        var fetcher = (await FetchersAsync(visit)).Frontier;
        var places = frontier.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var origins = frontier.Where(node => step.Direction == Direction.In || !visit.Terms[node].IsLiteral);
        foreach (var nodes in BySpelling(visit, fetcher.Dialect, origins))
        {
            var byId = nodes.Key == Spelling.Literal;
            await fetcher.FetchAsync(visit, ask(new StepQuestions(step, byId)), [.. nodes], rows =>
                rows.ForEach(row => take(PlaceOf(byId ? Number(visit, row[0]) : row[0]), row))
            );
        }

        int PlaceOf(int node) =>
            places.TryGetValue(node, out var place) ? place : throw EndpointFailure.Unasked();
    }

    private async ValueTask<Fetchers> FetchersAsync(Visit visit)
    {
        var engine = await client.IdentifyAsync(visit);
        return LazyInitializer.EnsureInitialized(ref _fetchers, () =>
        {
            var queries = new ProvenQueries(
                client,
                Dialect.Of(engine),
                new RowCap(settings.BucketRows, clock)
            );
            return new Fetchers(
                new FrontierFetcher(queries, settings),
                new LookAhead(queries, settings, clock)
            );
        });
    }

    private sealed record Fetchers(FrontierFetcher Frontier, LookAhead Ahead);
}
