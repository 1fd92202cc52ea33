using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Portolan.Graphs;
using Portolan.Sources.Dialects;

namespace Portolan.Sources.Endpoints;

/// <summary>
/// Crosses blank nodes on an engine that cannot be asked about one. When a request first meets one, every triple with a
/// blank node is read in a single reply, where labels agree, and that reply alone answers for them from then on.
/// </summary>
/// <remarks>It belongs above any cache, whose entries come from many replies.</remarks>
public sealed class BlankNodeSource(IGraphSource source) : IGraphSource
{
    // By term table and dataset, since a request that compares several regions makes a visit for each.
    private readonly ConditionalWeakTable<
        TermTable,
        ConcurrentDictionary<string, Lazy<Task<Snapshot>>>
    > _snapshots = [];

    public ValueTask<Engine> IdentifyAsync(Visit visit) => source.IdentifyAsync(visit);

    // Only engines that can be asked about a blank node look ahead.
    public Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    ) => source.LookAheadAsync(visit, frontier, plan);

    public async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        if (!await NeedsSnapshotAsync(visit, frontier.Concat(targets)))
        {
            return await source.JoinAsync(visit, frontier, step, targets);
        }

        var all = await ExpandAsync(visit, frontier, step);
        return Array.ConvertAll(all, links => Array.FindAll(links, link => targets.Contains(link.Node)));
    }

    public async Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        if (!await NeedsSnapshotAsync(visit, frontier))
        {
            return await source.CountAsync(visit, frontier, step);
        }

        return Array.ConvertAll(await ExpandAsync(visit, frontier, step), links => links.Length);
    }

    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        if (selection == WholeStep.BlankTriples)
        {
            return (await SnapshotOf(visit)).Triples;
        }

        var rows = await source.SelectAsync(visit, selection);
        if (await MixesLabelsOfSeveralRepliesAsync(visit, rows))
        {
            const string Renamed =
                "Blank nodes came in several replies, and the endpoint renames them in each.";
            visit.Budget.MarkIncomplete(new(Fault.Inexact, Renamed));
        }

        return rows;
    }

    public async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var startsAtBlank = await NeedsSnapshotAsync(visit, frontier);
        var asked = startsAtBlank ? [.. frontier.Where(node => !visit.Terms[node].IsBlank)] : frontier;
        var fetched = asked.Count == 0 ? [] : await source.ExpandAsync(visit, asked, step);
        var reached = fetched.SelectMany(links => links, (_, link) => link.Node);
        if (!startsAtBlank && !await NeedsSnapshotAsync(visit, reached))
        {
            return fetched;
        }

        return await WithSnapshotAsync(visit, frontier, step, asked.Zip(fetched).ToDictionary());
    }

    /// <summary>The links between named nodes as they were fetched, and all others as the snapshot has them.</summary>
    private async Task<Link[][]> WithSnapshotAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        Dictionary<int, Link[]> fetched
    )
    {
        var terms = visit.Terms;
        var snapshot = await SnapshotOf(visit);
        if (frontier.Any(node => terms[node].IsBlank && !snapshot.Holds(node)))
        {
            visit.Budget.MarkIncomplete(
                new(Fault.Inexact, "The endpoint cannot be asked about a blank node of an earlier reply.")
            );
        }

        var blankLinks = step.Direction == Direction.Out ? snapshot.Outgoing : snapshot.Incoming;
        return [.. frontier.Select(LinksOf)];

        Link[] LinksOf(int node)
        {
            var named = fetched.GetValueOrDefault(node, []).Where(link => !terms[link.Node].IsBlank);
            var blank = blankLinks[node]
                .Where(link => step.Follows(terms[link.Predicate].Value) && step.Arrives(terms[link.Node]));
            return [.. named, .. blank];
        }
    }

    private async ValueTask<bool> MixesLabelsOfSeveralRepliesAsync(Visit visit, IReadOnlyList<int[]> rows)
    {
        var cells = rows.SelectMany(row => row).Where(id => id != IGraphSource.Unbound);
        var blanks = cells.Select(id => visit.Terms[id]).Where(term => term.IsBlank).ToList();
        if (blanks.Count < 2 || Dialect.Of(await IdentifyAsync(visit)).KeepsBlankLabels)
        {
            return false;
        }

        return blanks.Select(blank => blank.Value[..BlankLabels.ScopeLength]).Distinct().Count() > 1;
    }

    private async ValueTask<bool> NeedsSnapshotAsync(Visit visit, IEnumerable<int> nodes) =>
        visit.Terms.HasBlanks
        && nodes.Any(node => visit.Terms[node].IsBlank)
        && Dialect.Of(await IdentifyAsync(visit)).SpellBlank("b") is null;

    private Task<Snapshot> SnapshotOf(Visit visit) =>
        _snapshots
            .GetOrCreateValue(visit.Terms)
            .GetOrAdd(string.Join(' ', visit.Dataset.DefaultGraphs), _ => new(() => ReadSnapshotAsync(visit)))
            .Value;

    private async Task<Snapshot> ReadSnapshotAsync(Visit visit)
    {
        IReadOnlyList<int[]> rows = [];
        try
        {
            rows = await source.SelectAsync(visit, WholeStep.BlankTriples);
        }
        catch (PortolanException failure)
            when (failure.Fault is Fault.TimedOut or Fault.TooLarge or Fault.Inexact)
        {
            visit.Budget.MarkIncomplete(
                new(
                    Fault.Inexact,
                    "The way leads through blank nodes, which this endpoint can only give all at once, and did not. "
                        + $"{failure.Message}",
                    failure
                )
            );
        }

        return new Snapshot(
            rows,
            rows.ToLookup(row => row[0], row => new Link(row[1], row[2])),
            rows.ToLookup(row => row[2], row => new Link(row[1], row[0]))
        );
    }

    private sealed record Snapshot(
        IReadOnlyList<int[]> Triples,
        ILookup<int, Link> Outgoing,
        ILookup<int, Link> Incoming
    )
    {
        public bool Holds(int node) => Outgoing.Contains(node) || Incoming.Contains(node);
    }
}
