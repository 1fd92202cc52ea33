using Portolan.Graphs;

namespace Portolan.Exploration.Neighbours;

/// <summary>Which neighbours are wanted.</summary>
/// <param name="Predicates">Empty for all.</param>
/// <param name="Text">What a neighbour or one of its labels must hold, in any case. Null for any neighbour.</param>
internal sealed record NeighbourRequest(IReadOnlyList<string> Predicates, string? Text, int Offset, int Limit)
{
    public required IReadOnlyList<string> LabelPredicates { get; init; }

    public Step StepOf(Direction direction, GraphView graph) =>
        Predicates.Count > 0
            ? Step.Named(direction, Predicates)
            : Step.Any(direction, Reach.All, graph.Excluded);

    /// <summary>Counts some links by predicate, and cuts the wanted page from each.</summary>
    public List<NeighbourGroup> GroupsOf(
        IEnumerable<(int Predicate, int Node)> links,
        Direction direction,
        TermTable terms
    )
    {
        var byPredicate = links.Distinct().GroupBy(link => link.Predicate, link => link.Node);
        return
        [
            .. byPredicate.Select(nodes => new NeighbourGroup(
                nodes.Key,
                direction,
                nodes.Count(),
                PageOf(nodes, terms)
            )),
        ];
    }

    private int[] PageOf(IEnumerable<int> nodes, TermTable terms) =>
        Limit == 0 ? [] : [.. terms.Sort(nodes).Skip(Offset).Take(Limit)];
}
