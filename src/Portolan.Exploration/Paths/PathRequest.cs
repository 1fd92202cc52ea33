using Portolan.Exploration.Regions;

namespace Portolan.Exploration.Paths;

internal enum PathMode
{
    All,
    Shortest,
    Cheapest,
}

/// <summary>Where the paths of a request end.</summary>
internal abstract record PathEnds;

/// <summary>At one of these nodes. Each makes a pair with each start.</summary>
internal sealed record ListedEnds(IReadOnlySet<int> Nodes) : PathEnds
{
    /// <summary>The ends of each start, where not every pair is wanted.</summary>
    public ILookup<int, int>? ByStart { get; init; }

    /// <summary>The other nodes that a start makes a pair with.</summary>
    public IEnumerable<int> Of(int start) => (ByStart?[start] ?? Nodes).Where(end => end != start);
}

/// <summary>At any node that passes the test. The shortest paths are those to the nearest such nodes.</summary>
internal sealed record TestedEnds(NodeTest Test) : PathEnds;

/// <summary>At any node. Each makes a pair with each start.</summary>
internal sealed record FreeEnds : PathEnds;

/// <summary>At the node where they start.</summary>
internal sealed record Cycles : PathEnds;

internal sealed record PathRequest(IReadOnlySet<int> Starts, PathEnds Ends, PathRule Rule)
{
    public const int AnyLength = int.MaxValue;

    public PathMode Mode { get; init; }

    public int MinLength { get; init; } = 1;

    public int MaxLength { get; init; } = AnyLength;

    public int Limit { get; init; }

    public bool Counts { get; init; }

    /// <summary>Whether a shorter path always beats a longer one.</summary>
    public bool IsByLength { get; init; }

    /// <summary>Whether the search is over once it has <see cref="Limit"/> paths.</summary>
    public bool StopsAtLimit => IsByLength && !Counts;

    /// <summary>The nodes that a search can walk back from. Null where it has to discover its ends.</summary>
    public IReadOnlySet<int>? KnownEnds =>
        Ends switch
        {
            ListedEnds listed => listed.Nodes,
            Cycles => Starts,
            _ => null,
        };
}
