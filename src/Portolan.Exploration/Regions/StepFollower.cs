using System.Collections.Concurrent;
using System.Diagnostics;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>Takes steps of either kind, along triples or along a pattern, for a frontier at a time.</summary>
internal sealed class StepFollower(GraphView graph)
{
    /// <summary>A source cannot name more targets than this in a join, and fetches all the links of the frontier instead.</summary>
    public const int MostJoinTargets = 250;

    private readonly ConcurrentDictionary<EdgePattern, PatternLinks> _patterns = new();

    public PatternLinks LinksOf(EdgePattern pattern) =>
        _patterns.GetOrAdd(pattern, key => new PatternLinks(graph, key));

    /// <summary>For each of the nodes, the links that the move follows.</summary>
    public async Task<Link[][]> FollowAsync(IReadOnlyList<int> nodes, IStepMove move) =>
        move switch
        {
            EdgeMove edge => Allowed(edge, await graph.ExpandAsync(nodes, edge.Step)),
            PatternMove { Weights: { } weights } step => await LinksOf(step.Pattern)
                .SliceAsync(nodes, step.Direction, weights),
            PatternMove step => await LinksOf(step.Pattern).ExpandAsync(nodes, step.Direction),
            _ => throw new UnreachableException(),
        };

    /// <summary>Those links of <see cref="FollowAsync"/> that arrive among the targets. A hub's others are not fetched.</summary>
    public async Task<Link[][]> JoinAsync(
        IReadOnlyList<int> nodes,
        IStepMove move,
        IReadOnlySet<int> targets
    ) =>
        move switch
        {
            EdgeMove edge => Allowed(edge, await graph.JoinAsync(nodes, edge.Step, targets)),
            PatternMove step => await LinksOf(step.Pattern).JoinAsync(nodes, step.Direction, targets),
            _ => throw new UnreachableException(),
        };

    /// <summary>About how many links <see cref="FollowAsync"/> would fetch in all.</summary>
    /// <param name="few">A number of links that is too small to be worth a round trip to count.</param>
    public async Task<long> EstimateAsync(IReadOnlyList<int> nodes, IStepMove move, long few) =>
        move is EdgeMove edge
            ? await LinkEstimates.TotalAsync(graph, nodes, edge.Step, few)
            : (await EstimateEachAsync(nodes, move, few)).Sum();

    /// <summary>As <see cref="EstimateAsync"/>, for each of the nodes.</summary>
    public Task<long[]> EstimateEachAsync(IReadOnlyList<int> nodes, IStepMove move, long few) =>
        move switch
        {
            EdgeMove edge => LinkEstimates.OfEachAsync(graph, nodes, edge.Step),
            PatternMove step => LinksOf(step.Pattern).Estimates.OfEachAsync(nodes, step.Direction, few),
            _ => throw new UnreachableException(),
        };

    private static Link[][] Allowed(EdgeMove move, Link[][] links)
    {
        if (move.Except is not { } except)
        {
            return links;
        }

        return Array.ConvertAll(links, own => Array.FindAll(own, link => !except.Contains(link.Predicate)));
    }
}
