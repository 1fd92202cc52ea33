using Portolan.Exploration.Functions;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Around;

/// <summary>
/// A best-first search by score less distance (GraphHelper, 2.5.2). All the nodes that tie for best go in one frontier,
/// so without scores it is breadth first, a ring at a time.
/// </summary>
internal sealed class Neighbourhood(GraphView graph, NodeWords? words, double beta)
{
    /// <summary>Each node that was reached, with the fewest edges to it that were seen.</summary>
    public Dictionary<int, int> Distances { get; } = [];

    /// <summary>Each triple that was followed, perhaps more than once.</summary>
    public List<Triple> Triples { get; } = [];

    public double ScoreOf(int node) =>
        words is null ? 0 : Interest.Score(words[node].Length, words.Terms.Count, beta);

    public async Task ExploreAsync(IEnumerable<int> seeds, int radius)
    {
        graph.Budget.Stage = "around";
        var (open, directions) = (new HashSet<int>(), Enum.GetValues<Direction>());
        var wildcards = Array.ConvertAll(directions, direction => graph.Wildcard(direction));
        for (var arrivals = seeds.ToDictionary(seed => seed, _ => 0); ; )
        {
            await AdmitAsync(arrivals);
            open.UnionWith(arrivals.Keys.Where(node => Distances[node] < radius));
            if (open.Count == 0)
            {
                return;
            }

            int[] frontier =
            [
                .. open.GroupBy(node => ScoreOf(node) - Distances[node]).MaxBy(tie => tie.Key)!,
            ];
            open.ExceptWith(frontier);
            if (words is null)
            {
                // Breadth first, the rings to come are certain.
                await graph.LookAheadAsync(
                    frontier,
                    Enumerable.Repeat(wildcards, radius - Distances[frontier[0]])
                );
            }

            var found = await Task.WhenAll(wildcards.Select(step => graph.ExpandAsync(frontier, step)));
            arrivals = [];
            foreach (var (direction, links) in directions.Zip(found))
            {
                foreach (
                    var (origin, link) in frontier
                        .Zip(links)
                        .SelectMany(own => own.Second, (own, link) => (own.First, link))
                )
                {
                    Triples.Add(link.From(origin, direction));

                    // A node that was first met the long way round is opened again, since more lies within its reach.
                    if (
                        Distances[origin] + 1
                        < arrivals.GetValueOrDefault(
                            link.Node,
                            Distances.GetValueOrDefault(link.Node, int.MaxValue)
                        )
                    )
                    {
                        arrivals[link.Node] = Distances[origin] + 1;
                    }
                }
            }
        }
    }

    /// <summary>Takes in as many as the budget allows, and reads their text before it says that there were more.</summary>
    private async Task AdmitAsync(Dictionary<int, int> arrivals)
    {
        int[] fresh = [.. arrivals.Keys.Where(node => !Distances.ContainsKey(node))];
        var room = graph.Budget.Limits.MaxNodes - graph.Budget.Nodes;
        var admitted =
            fresh.Length <= room ? fresh
            : graph.Budget.Limits.AllowPartial ? graph.Terms.Sort(fresh)[..room]
            : [];
        graph.Budget.CountNodes(admitted.Length);
        foreach (var node in arrivals.Keys.Except(fresh).Concat(admitted))
        {
            Distances[node] = arrivals[node];
        }

        await (words?.ReadAsync(admitted) ?? Task.CompletedTask);
        if (admitted.Length < fresh.Length)
        {
            throw graph.Budget.TooManyNodes();
        }
    }
}
