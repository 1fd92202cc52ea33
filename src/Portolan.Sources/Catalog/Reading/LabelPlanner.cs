using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Cuts an endpoint's nodes into slices that each fit one reply, in the cheapest way that its engine allows.</summary>
internal sealed class LabelPlanner(CatalogQueries queries, CatalogSettings settings)
{
    // Just under the commonest row cap.
    private const int RowsUnderCap = 9900;
    private const int NodesPerSample = 3000;
    private const int MostSampledClasses = 60;

    private int RowsPerSlice => Math.Min(RowsUnderCap, settings.Rows);

    /// <summary>Slices that each cost a scan, for an engine that offers nothing better.</summary>
    public List<NodeSlice> Hashed(LabelPlan plan, StoreStatistics statistics)
    {
        var parts = (int)(RowsOf(plan, statistics) / settings.Rows) + 1;
        return WithBlankNodes(plan, HashRange.All.Split(parts).Select(range => new HashedNodes(range)));
    }

    public async Task<LabelPlan> PlanAsync(IReadOnlyList<LabelPath> paths, StoreStatistics statistics)
    {
        var isListed = statistics.ListsEverything;
        var plan = new LabelPlan
        {
            Paths = [.. paths.Where(path => !isListed || statistics.Predicates.ContainsKey(path.Predicate))],
            HasEveryNode = isListed && statistics.Triples <= settings.BareTriples,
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
        var rows = RowsOf(plan, statistics);
        if (queries.Engine == Engine.Virtuoso)
        {
            return await new IdRangePlanner(queries, plan, RowsPerSlice).PlanAsync(rows)
                ?? Hashed(plan, statistics);
        }

        // Pages need the number of triples of each predicate, and do not come by the bare nodes.
        var mayPage = statistics.ListsEverything && !plan.HasEveryNode && rows > settings.Rows;
        if (mayPage && await new PagePlanner(queries, plan, settings.Rows).PlanAsync(statistics) is { } pages)
        {
            return WithBlankNodes(plan, pages);
        }

        return Hashed(plan, statistics);
    }

    private static List<NodeSlice> WithBlankNodes(LabelPlan plan, IEnumerable<NodeSlice> ofIris) =>
        plan.Paths.Count == 0 ? [.. ofIris] : [.. ofIris, new BlankNodes()];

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
}
