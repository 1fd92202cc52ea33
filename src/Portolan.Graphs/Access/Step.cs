namespace Portolan.Graphs;

public enum Direction : byte
{
    /// <summary>From subject to object.</summary>
    Out,

    /// <summary>From object to subject.</summary>
    In,
}

/// <summary>The kinds of term that a step may arrive at.</summary>
[Flags]
public enum Reach : byte
{
    /// <summary>IRIs and blank nodes.</summary>
    Resources = 1,
    Literals = 2,
    All = Resources | Literals,
}

/// <summary>One edge seen from one of its ends: its predicate, and the node at the other end.</summary>
public readonly record struct Link(int Predicate, int Node)
{
    /// <summary>The triple that this link is, when found from <paramref name="origin"/> in that direction.</summary>
    public Triple From(int origin, Direction direction) =>
        direction == Direction.Out
            ? new Triple(origin, Predicate, Node)
            : new Triple(Node, Predicate, origin);
}

/// <summary>Which edges to follow from a node. Steps that select the same edges are equal.</summary>
public sealed class Step : IEquatable<Step>
{
    private readonly string _key;

    private Step(
        Direction direction,
        Reach reach,
        IEnumerable<string> predicates,
        IEnumerable<string> skipped
    )
    {
        Direction = direction;
        Reach = direction == Direction.In && reach.HasFlag(Reach.Resources) ? Reach.All : reach;
        Predicates = [.. predicates.Distinct().Order(StringComparer.Ordinal)];
        Skipped = [.. skipped.Distinct().Order(StringComparer.Ordinal)];
        _key = $"{Direction} {Reach}\n{string.Join('\n', Predicates)}\n\n{string.Join('\n', Skipped)}";
    }

    /// <summary>The namespaces whose predicates a wildcard skips unless <c>schema=true</c>.</summary>
    public static IReadOnlyList<string> SchemaNamespaces { get; } =
    [Rdf.Namespace, Rdfs.Namespace, Owl.Namespace];

    public Direction Direction { get; }

    public Reach Reach { get; }

    /// <summary>The IRIs of the predicates to follow. Empty for a wildcard.</summary>
    public IReadOnlyList<string> Predicates { get; }

    /// <summary>A wildcard skips the predicates that start with one of these.</summary>
    public IReadOnlyList<string> Skipped { get; }

    public bool IsWildcard => Predicates.Count == 0;

    /// <summary>Follows the given predicates, at least one, to literals too.</summary>
    public static Step Named(Direction direction, params IEnumerable<string> predicates)
    {
        var step = new Step(direction, Reach.All, predicates, []);
        if (step.IsWildcard)
        {
            throw new ArgumentException("A named step needs a predicate.", nameof(predicates));
        }

        return step;
    }

    /// <summary>Follows every predicate but those that start with one of <paramref name="skipped"/>.</summary>
    public static Step Any(Direction direction, Reach reach, params IEnumerable<string> skipped) =>
        new(direction, reach, [], skipped);

    public bool Follows(string predicate) =>
        IsWildcard ? !StartsWithAny(predicate, Skipped) : Predicates.Contains(predicate);

    public bool Arrives(Term target) => Reach.HasFlag(target.IsLiteral ? Reach.Literals : Reach.Resources);

    public bool Equals(Step? other) => _key == other?._key;

    public override bool Equals(object? obj) => Equals(obj as Step);

    public override int GetHashCode() => _key.GetHashCode(StringComparison.Ordinal);

    /// <summary>A text that equal steps share, and no others.</summary>
    public override string ToString() => _key;

    internal static bool StartsWithAny(string iri, IReadOnlyList<string> prefixes)
    {
        for (var i = 0; i < prefixes.Count; i++)
        {
            if (iri.StartsWith(prefixes[i], StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }
}
