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
        var maxNodes = visit.Budget.Limits.MaxNodes;
        if (total > Math.Max(maxNodes, settings.BucketRows))
        {
            visit.Budget.MarkIncomplete(
                new(Fault.TooLarge, $"One step has {total} rows, which is past max-nodes={maxNodes}.")
            );
            return sample;
        }

        var rows = await ReadPagesAsync(select);
        if (!queries.Dialect.KeepsBlankLabels && rows.Exists(row => HasBlankNode(row, visit.Terms)))
        {
            const string Renamed =
                "Rows with blank nodes fill more than one reply, and the endpoint renames them in each.";
            visit.Budget.MarkIncomplete(new(Fault.Inexact, Renamed));
            return sample;
        }

        if (rows.Distinct(RowComparer.Instance).Count() != total)
        {
            // Sorted pages need not differ: an engine may count as two what RDF takes for one term.
            rows = await ReadPagesAsync(queries.Dialect.Ordered(select, question.VariableList));
        }

        if (rows.Count != total)
        {
            throw new PortolanException(
                Fault.Upstream,
                $"The endpoint counted {total} rows, and its pages held {rows.Count}."
            );
        }

        return rows;

        Task<List<int[]>> ReadPagesAsync(string query) =>
            new PageRun(queries, visit, question, query, (int)total).RunAsync(
                settings.Connections,
                cancellation
            );
    }

    private static bool HasBlankNode(int[] row, TermTable terms) =>
        Array.Exists(row, id => id != IGraphSource.Unbound && terms[id].IsBlank);

    private async Task<long> CountAsync(
        Visit visit,
        Question question,
        string select,
        CancellationToken cancellation
    )
    {
        var counting = question with { Variables = ["pt_count"], Literals = null };
        var query = $"SELECT (COUNT(*) AS ?pt_count) WHERE {{ {{ {select} }} }}";
        var page = await queries.AskAsync(visit, counting, query, cancellation);
        if (
            page.Rows is [[>= 0 and var cell, _]]
            && long.TryParse(visit.Terms[cell].Value, CultureInfo.InvariantCulture, out var total)
        )
        {
            return total;
        }

        throw new PortolanException(
            Fault.Upstream,
            "The endpoint cut a reply, and could not count its rows."
        );
    }
}
