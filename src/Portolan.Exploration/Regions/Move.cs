using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>What a transition of a <see cref="PathAutomaton"/> does. Equal moves are done once for each node.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record Move;

/// <summary>Follows one edge of the step, unless its predicate is among <paramref name="Except"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EdgeMove(Step Step, IReadOnlySet<int>? Except = null) : Move
{
    public bool Follows(Link link, TermTable terms) =>
        Except?.Contains(link.Predicate) != true
        && Step.Follows(terms[link.Predicate].Value)
        && Step.Arrives(terms[link.Node]);
}

/// <summary>Stays on the node, if it passes the test.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record TestMove(NodeTest Test) : Move;

/// <param name="Move">Null for a transition that is free.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Transition(int From, Move? Move, int To);
