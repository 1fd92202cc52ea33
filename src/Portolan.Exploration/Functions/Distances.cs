using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Functions;

/// <summary>
/// The fewest wildcard edges, in either direction, between pairs of resources. It is a breadth-first search from both ends of
/// each pair, and pairs with an end in common share its search.
/// </summary>
internal sealed class Distances(GraphView graph)
{
    private const long BytesPerNode = 32;

    private readonly Dictionary<int, Search> _searches = [];
    private readonly RegionWalker _counter = new(graph);

    public async Task<Term?[]> BetweenAsync((int From, int To)[] pairs)
    {
        var distances = new Term?[pairs.Length];
        var open = pairs
            .Index()
            .Where(pair => !graph.Terms[pair.Item.From].IsLiteral && !graph.Terms[pair.Item.To].IsLiteral)
            .Select(pair => new Pair(pair.Index, SearchFrom(pair.Item.From), SearchFrom(pair.Item.To)))
            .ToList();
        while (open.Count > 0)
        {
            List<Pair> undecided = [];
            foreach (var pair in open)
            {
                graph.Budget.Token.ThrowIfCancellationRequested();
                if (pair.Distance() is { } distance)
                {
                    distances[pair.Position] = Term.Of(distance);
                }
                else if (pair.Narrower.Frontier.Length > 0)
                {
                    undecided.Add(pair);
                }
            }

            open = undecided;
            await GrowAsync([.. open.Select(pair => pair.Narrower).Distinct()]);
        }

        return distances;
    }

    private Search SearchFrom(int node)
    {
        if (!_searches.TryGetValue(node, out var search))
        {
            search = new Search { Depths = { [node] = 0 }, Frontier = [node] };
            _searches[node] = search;
        }

        return search;
    }

    private async Task GrowAsync(Search[] searches)
    {
        int[] frontier = [.. searches.SelectMany(search => search.Frontier).Distinct()];
        Array.ForEach(frontier, _counter.Count);
        var sides = await Task.WhenAll(
            Enum.GetValues<Direction>()
                .Select(direction => graph.ExpandAsync(frontier, graph.Wildcard(direction)))
        );
        var links = frontier
            .Index()
            .ToDictionary(node => node.Item, node => sides.SelectMany(side => side[node.Index]));
        foreach (var search in searches)
        {
            var depth = search.Depths[search.Frontier[0]] + 1;
            var neighbours = search.Frontier.SelectMany(node => links[node], (_, link) => link.Node);
            search.Frontier = [.. neighbours.Where(node => search.Depths.TryAdd(node, depth))];
            graph.Budget.Hold(BytesPerNode * search.Frontier.Length);
        }
    }

    private sealed class Search
    {
        public Dictionary<int, int> Depths { get; } = [];

        public int[] Frontier { get; set; } = [];
    }

    private sealed record Pair(int Position, Search From, Search To)
    {
        /// <summary>The search that is cheaper to take further.</summary>
        public Search Narrower => From.Frontier.Length <= To.Frontier.Length ? From : To;

        /// <summary>Null until the two searches have met.</summary>
        public int? Distance()
        {
            var smaller = From.Depths.Count <= To.Depths.Count ? From : To;
            var larger = smaller == From ? To : From;
            return smaller.Depths.Min(own =>
                larger.Depths.TryGetValue(own.Key, out var rest) ? own.Value + rest : (int?)null
            );
        }
    }
}
