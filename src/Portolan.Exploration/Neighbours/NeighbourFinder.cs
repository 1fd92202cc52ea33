using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Neighbours;

/// <summary>Chooses the cheapest way to the neighbours in each direction.</summary>
/// <param name="mostFetched">Origins with more links than this are hubs, whose links are not fetched.</param>
internal sealed class NeighbourFinder(
    GraphView graph,
    int[] origins,
    NeighbourRequest request,
    int mostFetched
)
{
    private readonly IndexedNeighbours _indexed = new(graph, origins, request);
    private readonly QueriedNeighbours _queried = new(graph, origins, request, mostFetched);

    /// <summary>When the catalogue was built, if something that was found rests on it.</summary>
    public DateTimeOffset? AsOf => _indexed.AsOf;

    public async Task<List<NeighbourGroup>> FindAsync(Direction direction)
    {
        var step = request.StepOf(direction, graph);
        var canAskEndpoint = !graph.IsComposite() && await _queried.IsPossibleAsync();
        if (!canAskEndpoint || await CountLinksAsync(step) <= mostFetched)
        {
            return await new FetchedNeighbours(graph, origins, request).FindAsync(step);
        }

        // An outgoing link may lead to a literal, which the catalogue does not know.
        if (direction == Direction.In && request.Text is { } text)
        {
            return await _indexed.FindAsync(text, mostFetched) ?? await _queried.FindAsync(direction);
        }

        return await _queried.FindAsync(direction);
    }

    private async Task<long> CountLinksAsync(Step step)
    {
        var counts = await graph.CountAsync(origins, step);
        return counts.Sum(count => (long)count);
    }
}
