using System.Globalization;
using Portolan.Graphs;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Buckets;

/// <summary>Reads to its end a query that no reply can hold and that cannot be split: a hub's.</summary>
/// <remarks>
/// Sorting makes a page several times dearer, and engines keep to one order unasked. So pages are first read unsorted,
/// which is proved right if they hold as many distinct rows as the endpoint counts.
/// </remarks>
internal sealed class Pager(ProvenQueries queries, CrawlSettings settings)
{
    /// <param name="sample">Rows of the query that have already come.</param>
    public async Task<List<int[]>> ReadAsync(
        Visit visit,
        Question question,
        string select,
        List<int[]> sample,
        CancellationToken cancellation
    )
    {
        var total = await CountAsync(visit, question, select, cancellation);
        if (total > Math.Max(visit.Budget.Limits.MaxNodes, settings.BucketRows))
        {
            visit.Budget.MarkIncomplete(
                new(
                    Fault.TooLarge,
                    $"One step has {total} rows, which is past max-nodes={visit.Budget.Limits.MaxNodes}."
                )
            );
            return sample;
        }

        var rows = await ReadPagesAsync(visit, question, select, (int)total, cancellation);
        if (
            !queries.Dialect.KeepsBlankLabels
            && rows.Any(row => row.Any(id => id >= 0 && visit.Terms[id].IsBlank))
        )
        {
            visit.Budget.MarkIncomplete(
                new(
                    Fault.Inexact,
                    "Rows with blank nodes fill more than one reply, and the endpoint renames them in each."
                )
            );
            return sample;
        }

        if (rows.Distinct(RowComparer.Instance).Count() != total)
        {
            // Sorted pages need not differ: an engine may count as two what RDF takes for one term.
            rows = await ReadPagesAsync(
                visit,
                question,
                queries.Dialect.Ordered(select, question.VariableList),
                (int)total,
                cancellation
            );
        }

        return rows.Count == total
            ? rows
            : throw new PortolanException(
                Fault.Upstream,
                $"The endpoint counted {total} rows, and its pages held {rows.Count}."
            );
    }

    private async Task<long> CountAsync(
        Visit visit,
        Question question,
        string select,
        CancellationToken cancellation
    )
    {
        var count = question with { Variables = ["pt_count"], Literals = null };
        var page = await queries.AskAsync(
            visit,
            count,
            $"SELECT (COUNT(*) AS ?pt_count) WHERE {{ {{ {select} }} }}",
            cancellation
        );
        return
            page.Rows is [[>= 0 and var cell, _]]
            && long.TryParse(visit.Terms[cell].Value, CultureInfo.InvariantCulture, out var total)
            ? total
            : throw new PortolanException(
                Fault.Upstream,
                "The endpoint cut a reply, and could not count its rows."
            );
    }

    private async Task<List<int[]>> ReadPagesAsync(
        Visit visit,
        Question question,
        string select,
        int total,
        CancellationToken cancellation
    )
    {
        var rows = new List<int[]>();
        var unread = new Stack<(int Offset, int Count)>([(0, total)]);
        await InFlight.RunAsync(settings.Connections, NextPage, cancellation);
        return rows;

        Task<Action>? NextPage(CancellationToken token)
        {
            if (!unread.TryPop(out var range))
            {
                return null;
            }

            var count = Math.Min(range.Count, Math.Max(1, queries.Cap.Rows - 1));
            PutBack(range, count);
            return ReadPageAsync((range.Offset, count), token);
        }

        async Task<Action> ReadPageAsync((int Offset, int Count) range, CancellationToken token)
        {
            // The last page asks for a row too many, which comes only if the count was short.
            var limit = range.Offset + range.Count == total ? range.Count + 1 : range.Count;
            var page = await queries.AskAsync(
                visit,
                question,
                $"{select} LIMIT {limit} OFFSET {range.Offset}",
                token
            );
            return () =>
            {
                rows.AddRange(page.Rows);
                visit.Budget.Report(Math.Min(rows.Count, total), total);
                if (!page.Whole && page.Rows.Count > 0)
                {
                    PutBack(range, page.Rows.Count);
                }
            };
        }

        void PutBack((int Offset, int Count) range, int taken)
        {
            if (taken < range.Count)
            {
                unread.Push((range.Offset + taken, range.Count - taken));
            }
        }
    }
}
