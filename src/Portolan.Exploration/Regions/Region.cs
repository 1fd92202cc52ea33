using System.Collections;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>Which triples a region keeps.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Keep
{
    /// <summary>Every triple traversed, dead ends too.</summary>
    Visited,

    /// <summary>Only the triples on a way to a result.</summary>
    Successful,
}

/// <summary>An edge in the direction that it was navigated: from <paramref name="Origin"/> to the link's node.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Traversal(int Origin, Link Link, Direction Direction)
{
    public Triple Triple => Link.From(Origin, Direction);
}

/// <summary>The part of a graph that lies along an expression, with its distinguished nodes (section 4.2).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Region(
    TermTable terms,
    IEnumerable<int> seeds,
    IEnumerable<int> results,
    IEnumerable<Traversal> traversals
)
{
    public TermTable Terms { get; } = terms;

    public IReadOnlySet<int> Seeds { get; } = seeds.ToHashSet();

    public IReadOnlySet<int> Results { get; } = results.ToHashSet();

    /// <summary>In no order. An edge that several steps of the expression follow can come once for each.</summary>
    public IReadOnlyList<Traversal> Traversals { get; } = [.. traversals];

    /// <summary>Every edge that was followed, where <see cref="Traversals"/> has only the successful ones.</summary>
    internal IEnumerable<Traversal>? Followed { get; init; }

    /// <summary>The seeds and every node arrived at, in the order of their names.</summary>
    public int[] SortedNodes()
    {
        var arrived = new BitArray(Terms.Count);
        foreach (var traversal in Traversals)
        {
            arrived[traversal.Link.Node] = true;
        }

        return Terms.Sort(Seeds.Concat(Enumerable.Range(0, arrived.Length).Where(arrived.Get)));
    }
}
