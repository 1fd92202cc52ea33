using System.Collections.Concurrent;

namespace Portolan.Graphs.Federation;

/// <summary>
/// Lets one source of several look ahead. What it finds is only its share of each node's links, so it is kept here until the
/// walk arrives. The look is taken with the first step of the plan, while the other sources are taking that step too.
/// </summary>
internal sealed class MemberLookAhead(IGraphSource source)
{
    private readonly ConcurrentDictionary<Step, Announcement> _announced = new();
    private readonly ConcurrentDictionary<(Step Step, int Node), Link[]> _fetched = new();

    public void Announce(IReadOnlyList<int> frontier, IEnumerable<IReadOnlyList<Step>> plan)
    {
        var announcement = new Announcement([.. frontier], plan);
        foreach (var step in plan.FirstOrDefault([]))
        {
            _announced[step] = announcement;
        }
    }

    public async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        if (_announced.TryRemove(step, out var announcement))
        {
            await LookOnceAsync(visit, announcement, Missing(frontier, step));
        }

        if (_fetched.IsEmpty)
        {
            return await source.ExpandAsync(visit, frontier, step);
        }

        var missing = Missing(frontier, step);
        var linksOf = missing.Zip(await source.ExpandAsync(visit, missing, step)).ToDictionary();
        return [.. frontier.Select(node => linksOf.GetValueOrDefault(node) ?? _fetched[(step, node)])];
    }

    private int[] Missing(IReadOnlyList<int> frontier, Step step) =>
        [.. frontier.Where(node => !_fetched.ContainsKey((step, node)))];

    /// <summary>The first steps of a plan are taken side by side, and share one look.</summary>
    private Task LookOnceAsync(Visit visit, Announcement announcement, int[] missing)
    {
        var nodes = Array.FindAll(missing, announcement.Frontier.Contains);
        if (nodes.Length == 0)
        {
            return Task.CompletedTask;
        }

        lock (announcement)
        {
            announcement.Look ??= LookAsync(visit, nodes, announcement.Plan);
            return announcement.Look;
        }
    }

    private async Task LookAsync(Visit visit, int[] nodes, IEnumerable<IReadOnlyList<Step>> plan)
    {
        foreach (var expansion in await source.LookAheadAsync(visit, nodes, plan))
        {
            foreach (var (node, links) in expansion.Nodes.Zip(expansion.Links))
            {
                _fetched.TryAdd((expansion.Step, node), links);
            }
        }
    }

    private sealed record Announcement(HashSet<int> Frontier, IEnumerable<IReadOnlyList<Step>> Plan)
    {
        public Task? Look { get; set; }
    }
}
