using System.Globalization;
using System.Numerics;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Cuts an endpoint's nodes into slices that each fit one reply, without ORDER BY or OFFSET.</summary>
internal sealed class LabelPlanner(CatalogQueries queries, CatalogSettings settings)
{
    private const long MostTriplesForEveryNode = 1_000_000;
    private const int RowsPerScan = 100_000;

    // Just under the commonest row cap.
    private const int RowsPerSlice = 9900;
    private const int ShortestRange = 256;
    private const int RangesAimedAt = 1500;
    private const int MostRangesPerSlice = 256;
    private const long MostIdsPerSlice = 1 << 20;
    private const int NodesPerSample = 3000;
    private const int MostSampledClasses = 60;

    /// <summary>Slices that each cost a scan, for an engine whose nodes have no numbers.</summary>
    public static List<NodeSlice> Hashed(LabelPlan plan, StoreStatistics statistics)
    {
        var parts = (int)(RowsOf(plan, statistics) / RowsPerScan) + 1;
        List<NodeSlice> slices = [.. HashRange.All.Split(parts).Select(range => new HashedNodes(range))];
        return plan.Paths.Count == 0 ? slices : [.. slices, new BlankNodes()];
    }

    public async Task<LabelPlan> PlanAsync(IReadOnlyList<LabelPath> paths, StoreStatistics statistics)
    {
        var isListed = statistics.ListsEverything;
        var plan = new LabelPlan
        {
            Paths = [.. paths.Where(path => !isListed || statistics.Predicates.ContainsKey(path.Predicate))],
            HasEveryNode = isListed && statistics.Triples <= MostTriplesForEveryNode,
        };
        var isTooLarge =
            !isListed
            || LabelsOf(plan, statistics) > settings.Labels
            || statistics.Triples > settings.Triples;
        if (settings.Mode != CatalogMode.Full && isTooLarge)
        {
            plan.IsWhole = false;
            plan.Pending = Samples(plan, statistics);
            return plan;
        }

        var fitsOneReply = isListed && RowsOf(plan, statistics) <= RowsPerSlice;
        plan.Pending = fitsOneReply ? [new AllNodes()] : await SliceAsync(plan, statistics);
        return plan;
    }

    public async Task<List<NodeSlice>> SliceAsync(LabelPlan plan, StoreStatistics statistics)
    {
        if (queries.Engine != Engine.Virtuoso)
        {
            return Hashed(plan, statistics);
        }

        var wanted = (ulong)Math.Max(ShortestRange, RowsOf(plan, statistics) / RangesAimedAt);
        for (
            var length = (long)BitOperations.RoundUpToPowerOf2(wanted);
            length <= MostIdsPerSlice;
            length *= 16
        )
        {
            var counts = await CountByRangeAsync(plan, length);
            if (counts is null)
            {
                break;
            }

            if (counts.IsWhole)
            {
                return Numbered(counts.Rows, length);
            }
        }

        return Hashed(plan, statistics);
    }

    private static long LabelsOf(LabelPlan plan, StoreStatistics statistics) =>
        plan.Paths.Sum(path => statistics.Predicates.GetValueOrDefault(path.Predicate)?.Triples ?? 0);

    private static long RowsOf(LabelPlan plan, StoreStatistics statistics)
    {
        var types = statistics.Predicates.GetValueOrDefault(Rdf.Type.Value) ?? PredicateCounts.AtMost(0);
        var untyped = plan.HasEveryNode ? Math.Max(0, (statistics.Resources ?? 0) - types.Subjects) : 0;
        return LabelsOf(plan, statistics) + types.Triples + untyped;
    }

    private static List<NodeSlice> Samples(LabelPlan plan, StoreStatistics statistics)
    {
        var ofClasses = statistics
            .Classes.Where(pair => SparqlText.IsConstant(Term.Iri(pair.Key)))
            .OrderByDescending(pair => pair.Value.Instances)
            .Take(MostSampledClasses)
            .Select(pair => $"?s a {SparqlText.Iri(pair.Key)}");
        return
        [
            .. plan
                .Paths.Select(path => LabelPatterns.Of(path))
                .Concat(ofClasses)
                .Select(pattern => new SampledNodes(
                    $"{{ SELECT ?s WHERE {{ {pattern} }} LIMIT {NodesPerSample} }}"
                )),
        ];
    }

    /// <summary>For each range of Virtuoso's IRI ids and each kind of row, the range's number and its rows.</summary>
    private async Task<TextRows?> CountByRangeAsync(LabelPlan plan, long length)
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

    private static List<NodeSlice> Numbered(List<string[]> counts, long length)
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
                && last.Rows + rows <= RowsPerSlice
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
