namespace Portolan.Graphs;

/// <summary>A set of triples in three sorted orders, at twelve bytes a triple in each.</summary>
public sealed class TripleIndex
{
    private readonly Triple[] _bySubject;
    private readonly Lazy<Triple[]> _byTarget;
    private readonly Lazy<Triple[]> _byPredicate;

    public TripleIndex(IEnumerable<Triple> triples)
    {
        var sorted = Sorted([.. triples], triple => triple);
        _bySubject = [.. sorted.Where((triple, index) => index == 0 || triple != sorted[index - 1])];
        _byTarget = new(() => Sorted([.. _bySubject], TargetFirst));
        _byPredicate = new(() => Sorted([.. _bySubject], PredicateFirst));
    }

    /// <summary>The subjects and objects.</summary>
    public IEnumerable<int> Nodes =>
        _bySubject.Select(triple => triple.Subject).Union(_bySubject.Select(triple => triple.Target));

    /// <summary>The triples that fit a pattern, in which <see cref="IGraphSource.Unbound"/> fits any term.</summary>
    public ArraySegment<Triple> Match(int subject, int predicate, int target) => (subject, predicate, target) switch
    {
        ( >= 0, < 0, >= 0) =>
            Range(_bySubject, triple => triple, subject, -1, -1).Where(triple => triple.Target == target).ToArray(),
        ( >= 0, _, _) => Range(_bySubject, triple => triple, subject, predicate, target),
        (_, _, >= 0) => Range(_byTarget.Value, TargetFirst, target, predicate, -1),
        (_, >= 0, _) => Range(_byPredicate.Value, PredicateFirst, predicate, -1, -1),
        _ => _bySubject,
    };

    private static Triple TargetFirst(Triple triple) => new(triple.Target, triple.Predicate, triple.Subject);

    private static Triple PredicateFirst(Triple triple) => new(triple.Predicate, triple.Subject, triple.Target);

    private static Int128 Key(Triple triple) => new((ulong)triple.Subject, ((ulong)triple.Predicate << 32) | (uint)triple.Target);

    private static Triple[] Sorted(Triple[] triples, Func<Triple, Triple> order)
    {
        Array.Sort(Array.ConvertAll(triples, triple => Key(order(triple))), triples);
        return triples;
    }

    private static ArraySegment<Triple> Range(Triple[] triples, Func<Triple, Triple> order, int first, int second, int third)
    {
        var start = FirstFrom(Key(new(first, Math.Max(second, 0), Math.Max(third, 0))));
        return new(triples, start, FirstFrom(Key(new(first, second & int.MaxValue, third & int.MaxValue)) + 1) - start);

        int FirstFrom(Int128 key)
        {
            var (low, high) = (0, triples.Length);
            while (low < high)
            {
                var middle = (low + high) >>> 1;
                (low, high) = Key(order(triples[middle])) < key ? (middle + 1, high) : (low, middle);
            }

            return low;
        }
    }
}
