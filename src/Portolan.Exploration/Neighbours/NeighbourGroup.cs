using Portolan.Graphs;

namespace Portolan.Exploration.Neighbours;

/// <summary>The nodes that one predicate leads to, in one direction.</summary>
/// <param name="Count">How many distinct nodes there are, on all pages together.</param>
internal sealed record NeighbourGroup(
    int Predicate,
    Direction Direction,
    long Count,
    IReadOnlyList<int> Page
);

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
}
