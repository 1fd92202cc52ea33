using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Functions;

/// <summary>
/// The fewest wildcard edges, in either direction, between pairs of resources. Each pair stops when its ends meet.
/// </summary>
internal sealed class Distances(GraphView graph)
{
    private readonly Dictionary<int, Ball> _balls = [];
    private readonly RegionWalker _counter = new(graph);

    public async Task<Term?[]> BetweenAsync((int From, int To)[] pairs)
    {
        var found = new Term?[pairs.Length];
        var open = pairs
            .Index()
            .Where(pair => !graph.Terms[pair.Item.From].IsLiteral && !graph.Terms[pair.Item.To].IsLiteral)
            .Select(pair => (pair.Index, Ends: new[] { Around(pair.Item.From), Around(pair.Item.To) }))
            .ToList();
        while (open.Count > 0)
        {
            open.RemoveAll(pair =>
                (found[pair.Index] = Meeting(pair.Ends)) is not null
                || pair.Ends.Any(ball => ball.Rim.Length == 0)
            );
            await GrowAsync([.. open.Select(pair => pair.Ends.MinBy(ball => ball.Rim.Length)!).Distinct()]);
        }

        return found;
    }

    private Term? Meeting(Ball[] ends)
    {
        graph.Budget.Token.ThrowIfCancellationRequested();
        var (small, large) =
            ends[0].Depths.Count <= ends[1].Depths.Count
                ? (ends[0].Depths, ends[1].Depths)
                : (ends[1].Depths, ends[0].Depths);
        return
            small.Min(own => large.TryGetValue(own.Key, out var rest) ? own.Value + rest : (int?)null)
                is { } length
            ? Term.Of(length)
            : null;
    }

    private Ball Around(int node) =>
        _balls.GetValueOrDefault(node) ?? (_balls[node] = new Ball { Depths = { [node] = 0 }, Rim = [node] });

    private async Task GrowAsync(Ball[] balls)
    {
        int[] frontier = [.. balls.SelectMany(ball => ball.Rim).Distinct()];
        Array.ForEach(frontier, _counter.Count);
        var sides = await Task.WhenAll(
            Enum.GetValues<Direction>()
                .Select(direction => graph.ExpandAsync(frontier, graph.Wildcard(direction)))
        );
        var links = frontier
            .Index()
            .ToDictionary(node => node.Item, node => sides[0][node.Index].Concat(sides[1][node.Index]));
        foreach (var ball in balls)
        {
            var depth = ball.Depths[ball.Rim[0]] + 1;
            ball.Rim =
            [
                .. ball
                    .Rim.SelectMany(node => links[node], (_, link) => link.Node)
                    .Where(node => ball.Depths.TryAdd(node, depth)),
            ];
            graph.Budget.Hold(32L * ball.Rim.Length);
        }
    }

    private sealed class Ball
    {
        public Dictionary<int, int> Depths { get; } = [];

        public int[] Rim { get; set; } = [];
    }
}
