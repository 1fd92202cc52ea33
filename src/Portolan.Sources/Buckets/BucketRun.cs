using Portolan.Graphs;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Buckets;

/// <summary>The items of one frontier, which are nodes or the numbers of rows, and the text that binds some of them.</summary>
/// <param name="LengthOf">Roughly the characters that an item adds to a query.</param>
internal sealed record Frontier(int[] Items, Func<int, int> LengthOf, Func<int[], string> Bind)
{
    /// <summary>The most items that the dialect can bind in one query.</summary>
    public int MostPerBucket { get; init; } = int.MaxValue;
}

/// <summary>One question being answered for one frontier, bucket by bucket.</summary>
/// <remarks>Each bucket ends in an action for <see cref="InFlight"/>, which hands on its rows or takes the bucket back.</remarks>
internal sealed class BucketRun(
    FrontierFetcher fetcher,
    Visit visit,
    Question question,
    Frontier frontier,
    BucketPlanner planner,
    Action<List<int[]>> take
)
{
    private readonly NodeSpelling _spelling = new(fetcher.Dialect, visit.Terms);

    // A bucket of several nodes can be split, and holds no known hub.
    private readonly Question _forSeveral = question with
    {
        Pattern = question.LoosePattern ?? question.Pattern,
        HasFallback = true,
    };

    private int _done;

    public Task RunAsync(int connections) =>
        InFlight.RunAsync(
            connections,
            token => planner.Next() is { } bucket ? FetchAsync(bucket, token) : null,
            visit.Budget.Token
        );

    private async Task<Action> FetchAsync(int[] bucket, CancellationToken cancellation)
    {
        if (bucket.Length == 1)
        {
            return await FetchAloneAsync(bucket, cancellation);
        }

        try
        {
            var page = await AskAsync(bucket, cancellation);
            return page.Whole
                ? () => Deliver(bucket, page.Rows)
                : () => planner.Cut(bucket, page.Rows.Count, Owners(page.Rows));
        }
        catch (EndpointFailure failure) when (failure.Remedy == Remedy.Split)
        {
            return () => planner.Refused(bucket);
        }
        catch (EndpointFailure failure) when (!failure.IsPause)
        {
            // The words do not tell whether size was the cause, but one node alone does. If that fails too, so does the run.
            var deliverFirst = await FetchAloneAsync(bucket[..1], cancellation);
            return () =>
            {
                deliverFirst();
                planner.Failed(bucket[1..]);
            };
        }
    }

    private async Task<Action> FetchAloneAsync(int[] bucket, CancellationToken cancellation)
    {
        var rows = await fetcher.FetchWholeAsync(visit, question, frontier.Bind(bucket), cancellation);
        return () => Deliver(bucket, rows);
    }

    private async Task<Page> AskAsync(int[] bucket, CancellationToken cancellation)
    {
        var packed = fetcher.MayPack(question) ? _spelling.Pack(question.Subject, bucket) : null;
        if (packed is null)
        {
            return await fetcher.AskAsync(visit, _forSeveral, frontier.Bind(bucket), cancellation);
        }

        try
        {
            return await fetcher.AskAsync(
                visit,
                _forSeveral with
                {
                    Prologue = fetcher.Dialect.InOrder,
                },
                packed,
                cancellation
            );
        }
        catch (EndpointFailure failure) when (failure.Remedy is Remedy.None or Remedy.Split)
        {
            // The endpoint may forbid the engine's own functions, or plan them badly. If VALUES fails too, they were not the cause.
            var page = await fetcher.AskAsync(visit, _forSeveral, frontier.Bind(bucket), cancellation);
            fetcher.StopPacking();
            return page;
        }
    }

    private void Deliver(int[] bucket, List<int[]> rows)
    {
        planner.Answered(bucket, rows.Count);
        take(rows);
        _done += bucket.Length;
        visit.Budget.Report(_done, frontier.Items.Length);
    }

    /// <summary>The node that each row belongs to, or none if the rows do not tell.</summary>
    private IEnumerable<int> Owners(List<int[]> rows)
    {
        var column = question.Variables.ToList().IndexOf(question.Subject);
        return column < 0 ? [] : rows.Select(row => row[column]);
    }
}
