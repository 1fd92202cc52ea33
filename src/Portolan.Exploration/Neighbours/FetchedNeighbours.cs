using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Neighbours;

/// <summary>Fetches all the links of the origins, and then counts, filters and pages them. It suits any source.</summary>
internal sealed class FetchedNeighbours(GraphView graph, IReadOnlyList<int> origins, NeighbourRequest request)
{
    public async Task<List<NeighbourGroup>> FindAsync(Step step)
    {
        var found = await graph.ExpandAsync(origins, step);
        var links = found.SelectMany(own => own).Distinct().ToList();
        if (request.Text is { } text)
        {
            var matching = await MatchingAsync([.. links.Select(link => link.Node).Distinct()], text);
            links.RemoveAll(link => !matching.Contains(link.Node));
        }

        return request.GroupsOf(
            links.Select(link => (link.Predicate, link.Node)),
            step.Direction,
            graph.Terms
        );
    }

    private async Task<HashSet<int>> MatchingAsync(int[] nodes, string text)
    {
        var labels = await LabelLookup
            .Unfiltered(graph)
            .ExpandAsync(nodes, Step.Named(Direction.Out, request.LabelPredicates));
        return
        [
            .. nodes.Where((node, i) => Holds(node) || Array.Exists(labels[i], label => Holds(label.Node))),
        ];

        bool Holds(int term) =>
            graph.Terms[term] is { IsBlank: false } named
            && named.Value.Contains(text, StringComparison.OrdinalIgnoreCase);
    }
}
