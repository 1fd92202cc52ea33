using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Index;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Reads an endpoint's labels a slice at a time, and changes the plan when a slice does not fit a reply.</summary>
internal sealed class EndpointLabels(CatalogQueries queries, CatalogSettings settings)
{
    // Under a lower row cap, packing rows costs less than the further requests would.
    private const int LowRowCap = 2000;

    // Halving a slice that is this small already will not help an engine that scans for each.
    private const int NarrowestHashRange = 1 << 12;

    // Samples overlap: a node may have two labels or two classes.
    private readonly HashSet<Term> _sampled = [];

    /// <returns>No node if the plan had to change instead.</returns>
    public async Task<IReadOnlyCollection<NamedNode>> ReadAsync(LabelPlan plan, StoreStatistics statistics)
    {
        if (queries.IsSpent || (settings.Mode != CatalogMode.Full && plan.Labels >= settings.Labels))
        {
            plan.SkipTheRest();
            return [];
        }

        var slice = plan.Pending[0];
        var query = new SliceQuery(queries, plan, slice);
        var reply = await query.ReadAsync();
        var lostCountedRows = slice is NumberedNodes { Rows: > 0 } && reply is { Rows: [] };
        if (reply is not null && !lostCountedRows && (reply.IsWhole || slice is SampledNodes))
        {
            plan.FinishSlice();
            return Gather(reply.Rows, plan, statistics, isSample: slice is SampledNodes);
        }

        var wasCut = reply is { IsWhole: false };
        var shouldPack = wasCut && query.CanPack && (slice is HashedNodes || queries.ObservedCap < LowRowCap);
        if (shouldPack && !plan.IsPacked)
        {
            plan.IsPacked = true;
        }
        else if (reply is null && !queries.WasTooHeavy && !queries.IsSpent && plan.HasEveryNode)
        {
            // The patterns for bare nodes are the ones that an engine may not support, and no label depends on them.
            plan.HasEveryNode = false;
        }
        else if (slice is AllNodes)
        {
            plan.ReplaceSlice(await new LabelPlanner(queries, settings).SliceAsync(plan, statistics));
        }
        else if ((wasCut || (reply is null && queries.WasTooHeavy)) && Halves(slice) is [_, ..] halves)
        {
            plan.ReplaceSlice(halves);
        }
        else if (slice is NumberedNodes && plan.SlicesRead == 0)
        {
            // This Virtuoso does not look nodes up by their ids.
            plan.Pending = LabelPlanner.Hashed(plan, statistics);
        }
        else
        {
            plan.SkipSlice();
        }

        return [];
    }

    private static NodeSlice[] Halves(NodeSlice slice) =>
        slice switch
        {
            NumberedNodes { Starts.Count: > 1 } several =>
            [
                .. several
                    .Starts.Chunk((several.Starts.Count + 1) / 2)
                    .Select(starts => new NumberedNodes(starts, several.Length)),
            ],
            NumberedNodes { Starts: [var start], Length: > 1 and var length } =>
            [
                new NumberedNodes([start], length / 2),
                new NumberedNodes([start + (length / 2)], length / 2),
            ],
            HashedNodes { Range: var range } when range.End - range.Start > NarrowestHashRange =>
            [
                .. range.Split(2).Select(half => new HashedNodes(half)),
            ],
            _ => [],
        };

    private List<NamedNode> Gather(
        List<LabelRow> rows,
        LabelPlan plan,
        StoreStatistics statistics,
        bool isSample
    )
    {
        var nodes = new List<NamedNode>();
        foreach (var own in rows.Where(row => row.Node.IsIri || row.Node.IsBlank).GroupBy(row => row.Node))
        {
            if (isSample && !_sampled.Add(own.Key))
            {
                continue;
            }

            var node = Describe(own, plan, statistics);
            if (node.Node.IsBlank && !queries.KeepsBlankLabels)
            {
                // Its name held for one reply, so only a live search can offer it.
                plan.IsWhole &= node.Labels.Count == 0;
                continue;
            }

            nodes.Add(node);
        }

        return nodes;
    }

    private static NamedNode Describe(
        IGrouping<Term, LabelRow> rows,
        LabelPlan plan,
        StoreStatistics statistics
    )
    {
        var node = new NamedNode(rows.Key) { Links = statistics.Hubs.GetValueOrDefault(rows.Key.Value) };
        foreach (var (_, kind, value) in rows)
        {
            if (value is { IsLiteral: true } text && plan.Paths.ElementAtOrDefault(kind) is { } path)
            {
                node.Labels.Add((path.Predicate, text));
            }
            else if (value is { IsIri: true, Value.Length: > 0 } type && kind == plan.Paths.Count)
            {
                node.Classes.Add(type.Value);
            }
        }

        return node;
    }
}
