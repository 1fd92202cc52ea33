using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>What a transition of a <see cref="PathAutomaton"/> does. Equal moves are done once for each node.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record Move;

/// <summary>A move that follows an edge to another node.</summary>
internal interface IStepMove
{
    Direction Direction { get; }
}

/// <summary>Follows one edge of the step, unless its predicate is among <paramref name="Except"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EdgeMove(Step Step, IReadOnlySet<int>? Except = null) : Move, IStepMove
{
    Direction IStepMove.Direction => Step.Direction;

    public bool Follows(Link link, TermTable terms) =>
        Except?.Contains(link.Predicate) != true
        && Step.Follows(terms[link.Predicate].Value)
        && Step.Arrives(terms[link.Node]);
}

/// <summary>Follows one solution of a pattern. <see cref="Direction.Out"/> leads from <c>?from</c> to <c>?to</c>.</summary>
internal sealed record PatternMove(EdgePattern Pattern, Direction Direction) : Move, IStepMove
{
    /// <summary>If set, it follows only the edges with these weights.</summary>
    public WeightRange? Weights { get; init; }

    /// <summary>Whether the nodes that it arrives at can be looked up. Those that a BIND computes cannot.</summary>
    public bool IsReversible => Pattern.Where.Certain.Contains(Pattern.OriginOf(Direction.Opposite()));
}

/// <summary>Stays on the node, if it passes the test.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record TestMove(NodeTest Test) : Move;

/// <param name="Move">Null for a transition that is free.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Transition(int From, Move? Move, int To);

internal static class Directions
{
    public static Direction Opposite(this Direction direction) =>
        direction == Direction.Out ? Direction.In : Direction.Out;
}
