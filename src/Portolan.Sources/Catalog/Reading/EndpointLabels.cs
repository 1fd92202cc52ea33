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

    // An engine that finds so many ever smaller slices too heavy is left in peace.
    private const int MostHeavyInARow = 16;

    // Samples overlap: a node may have two labels or two classes.
    private readonly HashSet<Term> _sampled = [];
    private readonly LabelPlanner _planner = new(queries, settings);
    private int _heavyInARow;

    /// <returns>No node if the plan had to change instead.</returns>
    public async Task<IReadOnlyCollection<NamedNode>> ReadAsync(LabelPlan plan, StoreStatistics statistics)
    {
        var hasEnough = settings.Mode != CatalogMode.Full && plan.Labels >= settings.Labels;
        if (queries.IsSpent || hasEnough || _heavyInARow >= MostHeavyInARow)
        {
            plan.SkipTheRest();
            return [];
        }

        var slice = plan.Pending[0];
        var query = new SliceQuery(queries, plan, slice, settings.Rows);
        var reply = await query.ReadAsync();
        var wasTooHeavy = reply is null && queries.WasTooHeavy;
        _heavyInARow = wasTooHeavy ? _heavyInARow + 1 : 0;
        if (reply is not null && IsComplete(reply, slice))
        {
            plan.FinishSlice();
            return Gather(reply.Rows, plan, statistics, isSample: slice is SampledNodes);
        }

        var wasCut = reply is { IsWhole: false };
        var wasRefused = reply is null && !wasTooHeavy && !queries.IsSpent;
        var isWorthPacking = slice is not NumberedNodes || queries.ObservedCap < LowRowCap;
        if (wasCut && query.CanPack && isWorthPacking && !plan.IsPacked)
        {
            plan.IsPacked = true;
        }
        else if (wasRefused && plan.HasEveryNode)
        {
            // The patterns for bare nodes are the ones that an engine may not support, and no label depends on them.
            plan.HasEveryNode = false;
        }
        else
        {
            await ReplanAsync(plan, statistics, wasTooLarge: wasCut || wasTooHeavy);
        }

        return [];
    }

    private static bool IsComplete(LabelRows reply, NodeSlice slice)
    {
        var lostCountedRows = slice is NumberedNodes { Rows: > 0 } && reply.Rows.Count == 0;
        return slice is SampledNodes || (reply.IsWhole && !lostCountedRows);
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
            PagedNodes { Length: > 1 and var length } page =>
            [
                page with
                {
                    Length = length / 2,
                    IsLast = false,
                },
                page with
                {
                    Offset = page.Offset + (length / 2),
                    Length = length - (length / 2),
                },
            ],
            _ => [],
        };

    /// <summary>Finds another way to the slice that failed, or gives it up.</summary>
    private async Task ReplanAsync(LabelPlan plan, StoreStatistics statistics, bool wasTooLarge)
    {
        var slice = plan.Pending[0];
        if (slice is AllNodes)
        {
            plan.ReplaceSlice(await _planner.SliceAsync(plan, statistics));
        }
        else if (wasTooLarge && Halves(slice) is [_, ..] halves)
        {
            plan.ReplaceSlice(halves);
        }
        else if (slice is NumberedNodes or PagedNodes && plan.SlicesRead == 0)
        {
            // The engine does not take this kind of query after all.
            plan.Pending = _planner.Hashed(plan, statistics);
        }
        else
        {
            plan.SkipSlice();
        }
    }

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
