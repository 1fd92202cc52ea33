using System.Collections.Concurrent;
using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Buckets;

/// <summary>
/// Answers a question for a whole frontier: in buckets, which are split when they fail, down to a hub that is paged.
/// </summary>
/// <remarks>A row holds the question's variables and one cell more. Two buckets may give the same row.</remarks>
internal sealed class FrontierFetcher(ProvenQueries queries, CrawlSettings settings)
{
    private const int MostShapes = 1024;

    private readonly ConcurrentDictionary<int, BucketSizes> _sizes = new();
    private readonly Pager _pager = new(queries, settings);
    private volatile bool _packs = true;

    public Dialect Dialect => queries.Dialect;

    /// <summary>The rows of a question that has no frontier.</summary>
    public Task<List<int[]>> FetchAsync(Visit visit, Question question) =>
        FetchWholeAsync(visit, question, "", visit.Budget.Token);

    /// <param name="frontier">Nodes that are all spelled one way.</param>
    /// <param name="take">Receives the rows of each bucket, one call at a time.</param>
    public Task FetchAsync(Visit visit, Question question, int[] frontier, Action<List<int[]>> take)
    {
        var spelling = new NodeSpelling(Dialect, visit.Terms);
        var isComputed =
            question.IsOneStep && frontier is [var first, ..] && spelling.Of(first) == Spelling.OddIri;
        return FetchAsync(
            visit,
            isComputed ? question with { Prologue = Dialect.InOrder } : question,
            frontier,
            node => visit.Terms[node].Value.Length + 3,
            bucket => spelling.Bind(question.Subject, bucket, question.IdVariable),
            take
        );
    }

    /// <summary>The same for rows of several terms.</summary>
    public Task FetchAsync(Visit visit, Question question, KeyTable keys, Action<List<int[]>> take) =>
        FetchAsync(
            visit,
            question,
            [.. Enumerable.Range(0, keys.Rows.Count)],
            row => keys.Rows[row].Sum(node => visit.Terms[node].Value.Length + 3) + 8,
            bucket => new NodeSpelling(Dialect, visit.Terms).Bind(keys, bucket),
            take
        );

    private Task FetchAsync(
        Visit visit,
        Question question,
        int[] frontier,
        Func<int, int> lengthOf,
        Func<int[], string> bind,
        Action<List<int[]>> take
    )
    {
        var sizes = SizesOf(question);
        var spelling = new NodeSpelling(Dialect, visit.Terms);
        var planner = new BucketPlanner(frontier, lengthOf, sizes, queries, settings)
        {
            Packed = MayPack() && spelling.CanPack(frontier),
        };
        var loose = question with { Pattern = question.LoosePattern ?? question.Pattern };
        var owner = question.Variables.ToList().IndexOf(question.Subject);
        var done = 0;
        return InFlight.RunAsync(
            settings.Connections,
            token => planner.Next() is { } bucket ? FetchBucketAsync(bucket, MayPack(), token) : null,
            visit.Budget.Token
        );

        bool MayPack() => _packs && question.IsOneStep;

        async Task<Action> FetchBucketAsync(int[] bucket, bool packs, CancellationToken token)
        {
            var packed = packs ? spelling.Pack(question.Subject, bucket) : null;
            var bindings = packed ?? bind(bucket);
            try
            {
                var (rows, whole) =
                    bucket.Length == 1
                        ? new Page(await FetchWholeAsync(visit, question, bindings, token), true)
                        : await AskAsync(
                            visit,
                            packed is null ? loose : loose with { Prologue = Dialect.InOrder },
                            bindings,
                            token
                        );
                return !whole
                    ? () => planner.Cut(bucket, rows.Count, owner < 0 ? [] : rows.Select(row => row[owner]))
                    : () =>
                    {
                        sizes.Answered(bucket.Length, rows.Count);
                        take(rows);
                        visit.Budget.Report(done += bucket.Length, frontier.Length);
                    };
            }
            catch (EndpointFailure failure)
                when (packed is not null && failure.Remedy is Remedy.None or Remedy.Split)
            {
                // The endpoint may forbid the engine's own functions, or plan them badly. If VALUES fails too, they were not the
                // cause.
                var outcome = await FetchBucketAsync(bucket, packs: false, token);
                _packs = false;
                return outcome;
            }
            catch (EndpointFailure failure) when (failure.Remedy == Remedy.Split && bucket.Length > 1)
            {
                return () => planner.Refused(bucket);
            }
        }
    }

    private async Task<List<int[]>> FetchWholeAsync(
        Visit visit,
        Question question,
        string bindings,
        CancellationToken cancellation
    )
    {
        var page = await AskAsync(visit, question, bindings, cancellation);
        return page.Whole
            ? page.Rows
            : await _pager.ReadAsync(visit, question, question.Select(bindings), page.Rows, cancellation);
    }

    private async Task<Page> AskAsync(
        Visit visit,
        Question question,
        string bindings,
        CancellationToken cancellation
    )
    {
        var page = await queries.AskAsync(
            visit,
            question,
            $"{question.Select(bindings)} LIMIT {settings.BucketRows}",
            cancellation
        );
        return page with { Whole = page.Whole && page.Rows.Count < settings.BucketRows };
    }

    private BucketSizes SizesOf(Question question)
    {
        if (_sizes.Count >= MostShapes)
        {
            _sizes.Clear();
        }

        return _sizes.GetOrAdd(
            question.Pattern("").GetHashCode(StringComparison.Ordinal),
            _ => new BucketSizes()
        );
    }
}
