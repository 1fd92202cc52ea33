using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Neighbours;

/// <summary>
/// Searches among the nodes that link to a hub from the other end: the catalogue gives the nodes whose label holds the text,
/// and their own few links show which of them lead to the hub.
/// </summary>
internal sealed class IndexedNeighbours(GraphView graph, IReadOnlyList<int> origins, NeighbourRequest request)
{
    /// <summary>When the catalogue was built, once it has answered.</summary>
    public DateTimeOffset? AsOf { get; private set; }

    /// <returns>Null if the catalogue lacks some labels, or more than <paramref name="mostCandidates"/> hold the text.</returns>
    public async Task<List<NeighbourGroup>?> FindAsync(string text, int mostCandidates)
    {
        var catalog = await graph.FindCatalogAsync(CatalogUse.Answering);
        if (catalog?.Labels is not { IsWhole: true } labels)
        {
            return null;
        }

        var query = new LabelQuery(text, mostCandidates) { Loosest = LabelFit.Inside };
        var hits = labels.Search(query, graph.Budget.Token);
        if (hits is null || hits.Count >= mostCandidates)
        {
            return null;
        }

        int[] candidates = [.. hits.Select(hit => graph.Terms.Intern(hit.Node))];
        var links = await graph.ExpandAsync(candidates, request.StepOf(Direction.Out, graph));
        var hubs = origins.ToHashSet();
        var linksToHubs = candidates.SelectMany(
            (candidate, i) =>
                links[i]
                    .Where(link => hubs.Contains(link.Node))
                    .Select(link => (link.Predicate, Node: candidate))
        );
        AsOf = catalog.AsOf;
        return request.GroupsOf(linksToHubs, Direction.In, graph.Terms);
    }
}
