using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>A node, in one state of the rule. A node where paths end has a further place for that, which leads nowhere.</summary>
/// <param name="State">The <see cref="RuleMatcher"/>'s.</param>
/// <param name="Order">The node's position among the corridor's nodes, in the order that breaks ties.</param>
/// <param name="Depth">No path comes here in fewer edges.</param>
/// <param name="Remaining">No path ends in fewer edges from here.</param>
internal readonly record struct Place(int Node, int State, int Order, int Depth, int Remaining)
{
    public bool IsStart => Depth == 0;

    public bool IsEnd => Remaining == 0;
}

/// <summary>
/// The part of the graph that paths can use, with the rule built in. The paths are exactly its walks from a start to an
/// end that have an allowed length and repeat no node.
/// </summary>
/// <param name="Places">Nearest to an end first, so a search can stop reading a row of <paramref name="Next"/> early.</param>
/// <param name="Nodes">The distinct nodes, by <see cref="Place.Order"/>.</param>
internal sealed record Corridor(Place[] Places, Adjacency Next, int[] Nodes, int MinLength, int MaxLength)
{
    /// <summary>Whether it has one start, and its paths end at that node.</summary>
    public bool HoldsCycles { get; init; }

    public IEnumerable<int> Starts =>
        Enumerable.Range(0, Places.Length).Where(place => Places[place].IsStart);

    public IEnumerable<int> Ends =>
        Enumerable.Range(0, Places.Length).TakeWhile(place => Places[place].IsEnd);

    /// <summary>The nodes that paths may pass through.</summary>
    public IEnumerable<int> InnerNodes
    {
        get
        {
            var isEntered = new bool[Places.Length];
            foreach (var (_, to) in Next.Edges())
            {
                isEntered[to] = true;
            }

            return Places
                .Where((place, index) => isEntered[index] && !place.IsEnd)
                .Select(place => place.Node);
        }
    }

    /// <summary>Whether a path may come to the place although it has been at that node.</summary>
    public bool ClosesCycle(Place place) => HoldsCycles && place.IsEnd;
}
