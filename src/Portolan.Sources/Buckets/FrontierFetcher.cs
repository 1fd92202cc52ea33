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

    // The brackets and spaces around a term, and around a numbered row.
    private const int TermPunctuation = 3;
    private const int RowPunctuation = 8;

    private readonly ConcurrentDictionary<int, BucketSizes> _sizes = new();
    private readonly Pager _pager = new(queries, settings);
    private volatile bool _packs = true;

    public Dialect Dialect => queries.Dialect;

    /// <summary>The rows of a question that has no frontier.</summary>
    public Task<List<int[]>> FetchAsync(Visit visit, Question question) =>
        FetchWholeAsync(visit, question, "", visit.Budget.Token);

    /// <param name="nodes">Nodes that are all spelled one way.</param>
    /// <param name="take">Receives the rows of each bucket, one call at a time.</param>
    public Task FetchAsync(Visit visit, Question question, int[] nodes, Action<List<int[]>> take)
    {
        var spelling = new NodeSpelling(Dialect, visit.Terms);
        var frontier = new Frontier(
            nodes,
            node => LengthOf(visit, node),
            bucket => spelling.Bind(question.Subject, bucket, question.IdVariable)
        );
        var isComputed =
            question.IsOneStep && nodes is [var first, ..] && spelling.Of(first) == Spelling.OddIri;
        return FetchAsync(
            visit,
            isComputed ? question with { Prologue = Dialect.InOrder } : question,
            frontier,
            take
        );
    }

    /// <summary>The same for rows of several terms.</summary>
    public Task FetchAsync(Visit visit, Question question, KeyTable keys, Action<List<int[]>> take)
    {
        var spelling = new NodeSpelling(Dialect, visit.Terms);
        var frontier = new Frontier(
            [.. Enumerable.Range(0, keys.Rows.Count)],
            row => keys.Rows[row].Sum(node => LengthOf(visit, node)) + RowPunctuation,
            bucket => spelling.Bind(keys, bucket)
        );
        return FetchAsync(visit, question, frontier, take);
    }

    /// <summary>All the rows for bindings that cannot be split, in pages if one reply cannot hold them.</summary>
    public async Task<List<int[]>> FetchWholeAsync(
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

    /// <summary>The rows that one reply gives for the bindings.</summary>
    public async Task<Page> AskAsync(
        Visit visit,
        Question question,
        string bindings,
        CancellationToken cancellation
    )
    {
        var select = $"{question.Select(bindings)} LIMIT {settings.BucketRows}";
        var page = await queries.AskAsync(visit, question, select, cancellation);
        return page with { Whole = page.Whole && page.Rows.Count < settings.BucketRows };
    }

    public bool MayPack(Question question) => _packs && question.IsOneStep;

    public void StopPacking() => _packs = false;

    private static int LengthOf(Visit visit, int node) => visit.Terms[node].Value.Length + TermPunctuation;

    private Task FetchAsync(Visit visit, Question question, Frontier frontier, Action<List<int[]>> take)
    {
        var planner = new BucketPlanner(frontier, SizesOf(question), queries, settings)
        {
            Packed = MayPack(question) && new NodeSpelling(Dialect, visit.Terms).CanPack(frontier.Items),
        };
        return new BucketRun(this, visit, question, frontier, planner, take).RunAsync(settings.Connections);
    }

    private BucketSizes SizesOf(Question question)
    {
        if (_sizes.Count >= MostShapes)
        {
            _sizes.Clear();
        }

        var shape = question.Pattern("").GetHashCode(StringComparison.Ordinal);
        return _sizes.GetOrAdd(shape, _ => new BucketSizes());
    }
}
