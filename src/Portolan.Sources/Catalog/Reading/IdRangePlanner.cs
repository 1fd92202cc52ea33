using System.Globalization;
using System.Numerics;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Slices Virtuoso's nodes by ranges of its IRI ids. Each slice is a look-up in an index, and needs no OFFSET.</summary>
internal sealed class IdRangePlanner(CatalogQueries queries, LabelPlan plan, int rowsPerSlice)
{
    private const int ShortestRange = 256;
    private const int RangesAimedAt = 1500;
    private const int MostRangesPerSlice = 256;
    private const long MostIdsPerSlice = 1 << 20;

    /// <param name="rows">About how many rows all slices will have.</param>
    /// <returns>Null if the engine does not tell its ids, or if they are spread too thinly.</returns>
    public async Task<List<NodeSlice>?> PlanAsync(long rows)
    {
        var shortest = (long)
            BitOperations.RoundUpToPowerOf2((ulong)Math.Max(ShortestRange, rows / RangesAimedAt));
        for (var length = shortest; length <= MostIdsPerSlice; length *= 16)
        {
            if (await CountByRangeAsync(length) is not { } counts)
            {
                return null;
            }

            if (counts.IsWhole)
            {
                return Numbered(counts.Rows, length);
            }
        }

        return null;
    }

    /// <summary>For each range of Virtuoso's IRI ids and each kind of row, the range's number and its rows.</summary>
    private async Task<TextRows?> CountByRangeAsync(long length)
    {
        var rows = new List<string[]>();
        foreach (var branch in new LabelPatterns(plan).Branches(new AllNodes()))
        {
            var count = branch.IsBare ? "COUNT(DISTINCT ?s)" : "COUNT(*)";
            var ranges = $"{branch.Pattern} BIND(<LONG::bif:iri_id_num>(?s) / {length} AS ?range)";
            var reply = await queries.AskAsync(
                "range n",
                $"SELECT ?range ({count} AS ?n) WHERE {{ {ranges} }} GROUP BY ?range"
            );
            if (reply is not { IsWhole: true })
            {
                return reply;
            }

            rows.AddRange(reply.Rows);
        }

        var areNumbers = rows.TrueForAll(row => long.TryParse(row[0], CultureInfo.InvariantCulture, out _));
        return areNumbers ? new TextRows(rows, IsWhole: true) : null;
    }

    private List<NodeSlice> Numbered(List<string[]> counts, long length)
    {
        var ranges = counts
            .GroupBy(
                row => long.Parse(row[0], CultureInfo.InvariantCulture) * length,
                row => CatalogQueries.Number(row[1])
            )
            .OrderBy(range => range.Key);
        var mostRanges = Math.Min(MostRangesPerSlice, MostIdsPerSlice / length);
        var slices = new List<NodeSlice>();
        foreach (var range in ranges)
        {
            var rows = range.Sum();
            if (
                slices is [.., NumberedNodes last]
                && last.Starts.Count < mostRanges
                && last.Rows + rows <= rowsPerSlice
            )
            {
                slices[^1] = new NumberedNodes([.. last.Starts, range.Key], length, last.Rows + rows);
                continue;
            }

            slices.Add(new NumberedNodes([range.Key], length, rows));
        }

        return slices;
    }
}
