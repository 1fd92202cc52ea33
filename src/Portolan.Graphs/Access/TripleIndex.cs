using System.Runtime.InteropServices;

namespace Portolan.Graphs;

/// <summary>A set of triples in three sorted orders, at thirteen bytes a triple in each.</summary>
public sealed class TripleIndex
{
    private readonly SortedTriples _bySubject;
    private readonly Lazy<SortedTriples> _byTarget;
    private readonly Lazy<SortedTriples> _byPredicate;

    public TripleIndex(IEnumerable<Triple> triples)
    {
        var listed = triples as List<Triple> ?? [.. triples];
        _bySubject = new(CollectionsMarshal.AsSpan(listed), TripleOrder.SubjectPredicateTarget);
        _byTarget = new(() => new(All, TripleOrder.TargetPredicateSubject));
        _byPredicate = new(() => new(All, TripleOrder.PredicateSubjectTarget));
    }

    /// <summary>The subjects and objects.</summary>
    public IEnumerable<int> Nodes =>
        All.Select(triple => triple.Subject).Union(All.Select(triple => triple.Target));

    private Triple[] All => _bySubject.All;

    /// <summary>The triples that fit a pattern, in which <see cref="IGraphSource.Unbound"/> fits any term.</summary>
    public ArraySegment<Triple> Match(int subject, int predicate, int target) =>
        (subject, predicate, target) switch
        {
            (>= 0, < 0, >= 0) => _bySubject
                .Range(subject, -1, -1)
                .Where(triple => triple.Target == target)
                .ToArray(),
            (>= 0, _, _) => _bySubject.Range(subject, predicate, target),
            (_, _, >= 0) => _byTarget.Value.Range(target, predicate, -1),
            (_, >= 0, _) => _byPredicate.Value.Range(predicate, -1, -1),
            _ => All,
        };

    /// <summary>The links that leave a node, or those that arrive at it.</summary>
    internal IEnumerable<Link> Links(int node, Direction direction) =>
        direction == Direction.Out
            ? Match(node, -1, -1).Select(triple => new Link(triple.Predicate, triple.Target))
            : Match(-1, -1, node).Select(triple => new Link(triple.Predicate, triple.Subject));
}
