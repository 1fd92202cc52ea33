using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Operations;

/// <summary>How many links a step would fetch. The numbers only steer a search, so the catalogue's serve where it has them.</summary>
internal static class LinkEstimates
{
    // Fewer links are as quickly counted as looked up.
    private const int HubLinks = 10_000;

    /// <summary>For each node, about how many links it has along the step. No link is fetched.</summary>
    public static async Task<long[]> OfEachAsync(GraphView graph, IReadOnlyList<int> nodes, Step step)
    {
        if (graph.IsComposite())
        {
            var parts = await graph.AskEachSourceAsync(source => OfEachAsync(source, nodes, step));
            return [.. nodes.Select((_, index) => parts.Sum(part => part[index]))];
        }

        var statistics = (await graph.FindCatalogAsync(CatalogUse.Planning))?.Statistics;
        var estimates = nodes.Select(node => LinksOfHub(statistics, graph.Terms[node], step)).ToArray();
        int[] unknown = [.. Enumerable.Range(0, nodes.Count).Where(i => estimates[i] < HubLinks)];

        // A view with exclusions would fetch the links to count them.
        var counts = await LabelLookup
            .Unfiltered(graph)
            .CountAsync(Array.ConvertAll(unknown, i => nodes[i]), step);
        foreach (var (i, count) in unknown.Zip(counts))
        {
            estimates[i] = count;
        }

        return estimates;
    }

    /// <param name="few">A number of links that is too small to be worth a round trip to count.</param>
    public static async Task<long> TotalAsync(GraphView graph, IReadOnlyList<int> nodes, Step step, long few)
    {
        if (graph.IsComposite())
        {
            return (await graph.AskEachSourceAsync(source => TotalAsync(source, nodes, step, few))).Sum();
        }

        var statistics = (await graph.FindCatalogAsync(CatalogUse.Planning))?.Statistics;
        if (statistics is { ListsEverything: true } && !step.IsWildcard)
        {
            var inWholeStore = step.Predicates.Sum(iri =>
                statistics.Predicates.GetValueOrDefault(iri)?.Triples ?? 0
            );
            if (inWholeStore <= few)
            {
                return inWholeStore;
            }
        }

        return (await OfEachAsync(graph, nodes, step)).Sum();
    }

    private static long LinksOfHub(StoreStatistics? statistics, Term node, Step step)
    {
        if (statistics is null || step is not { IsWildcard: true, Direction: Direction.In } || !node.IsIri)
        {
            return 0;
        }

        var links = statistics.Hubs.GetValueOrDefault(node.Value);
        var instances = statistics.Classes.GetValueOrDefault(node.Value)?.Instances ?? 0;
        return step.Follows(Rdf.Type.Value) ? links : links - instances;
    }
}
