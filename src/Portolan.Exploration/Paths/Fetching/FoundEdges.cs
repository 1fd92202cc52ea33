using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Collects the edges that a search follows. Both of its sides add to it at once.</summary>
internal sealed class FoundEdges
{
    private readonly Lock _gate = new();

    /// <summary>The triples, by <see cref="Arc.Pattern"/>.</summary>
    public Dictionary<int, HashSet<Triple>> ByPattern { get; } = [];

    public int Count => ByPattern.Values.Sum(triples => triples.Count);

    public IEnumerable<Triple> Triples => ByPattern.Values.SelectMany(triples => triples);

    /// <param name="links">For each of the nodes, the links that the move follows from it.</param>
    public void Add(IStepMove move, IReadOnlyList<int> nodes, Link[][] links)
    {
        lock (_gate)
        {
            ByPattern.TryAdd(Arc.PatternOf(move), []);
            var triples = ByPattern[Arc.PatternOf(move)];
            foreach (var (node, own) in nodes.Zip(links))
            {
                foreach (var link in own)
                {
                    triples.Add(link.From(node, move.Direction));
                }
            }
        }
    }
}
