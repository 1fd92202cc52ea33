using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>A node, in one state of the rule.</summary>
/// <param name="Order">The node's position among the corridor's nodes, in the order that breaks ties.</param>
/// <param name="Depth">No path comes here in fewer edges.</param>
/// <param name="Remaining">No path ends in fewer edges from here. A path may end where this is 0.</param>
internal readonly record struct Place(int Node, int Order, int Depth, int Remaining);

/// <summary>
/// The part of the graph that paths can use, with the rule built in. The paths are exactly its walks from a start to an
/// end that repeat no node.
/// </summary>
/// <param name="Places">Nearest to an end first, so a search can stop reading a row of <paramref name="Next"/> early.</param>
/// <param name="Nodes">The distinct nodes, by <see cref="Place.Order"/>.</param>
/// <param name="MaxLength">No path is longer.</param>
internal sealed record Corridor(Place[] Places, Adjacency Next, int[] Nodes, int MaxLength)
{
    public IEnumerable<int> Starts =>
        Enumerable.Range(0, Places.Length).Where(place => Places[place].Depth == 0);
}
