using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>The links at some nodes that the view's wildcards do not follow.</summary>
internal static class SkippedLinks
{
    private const int MostNodes = 20;

    // The incoming links of a class are its instances, and could be millions.
    private const int MostIncoming = 1000;

    /// <summary>The predicates of those links that lead to another resource.</summary>
    public static async Task<List<Term>> AtAsync(GraphView graph, IEnumerable<int> nodes)
    {
        if (graph.Schema)
        {
            return [];
        }

        int[] asked = [.. nodes.Distinct().Take(MostNodes)];
        List<Link[]> links = [.. await graph.ExpandAsync(asked, Step.Any(Direction.Out, Reach.Resources))];
        if (await graph.IdentifyAsync() != Engine.LinkedData)
        {
            var incoming = Step.Any(Direction.In, Reach.All);
            var counts = await new GraphView(graph.Source, graph.Visit).CountAsync(asked, incoming);
            links.AddRange(
                await graph.ExpandAsync([.. asked.Where((_, i) => counts[i] <= MostIncoming)], incoming)
            );
        }

        var wildcard = graph.Wildcard(Direction.Out);
        return
        [
            .. graph
                .Terms.Sort(links.SelectMany(own => own).Select(link => link.Predicate))
                .Select(predicate => graph.Terms[predicate])
                .Where(predicate => !wildcard.Follows(predicate.Value)),
        ];
    }
}
