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
