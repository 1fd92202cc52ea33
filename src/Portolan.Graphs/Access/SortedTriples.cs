namespace Portolan.Graphs;

/// <summary>Triples in one order of their terms, in which those that start alike are found together.</summary>
internal sealed class SortedTriples
{
    private readonly Func<Triple, Triple> _order;

    // Where each block of 2^_shift first terms starts. A search then stays among a few neighbours, however large the graph.
    private readonly int[] _starts;
    private readonly int _shift;

    /// <param name="triples">Sorted in place.</param>
    /// <param name="order">A triple with its terms in the order to sort by.</param>
    public SortedTriples(Triple[] triples, Func<Triple, Triple> order)
    {
        _order = order;
        Array.Sort(Array.ConvertAll(triples, triple => Key(order(triple))), triples);
        All = Enumerable
            .Range(1, Math.Max(0, triples.Length - 1))
            .Any(index => triples[index] == triples[index - 1])
            ? [.. triples.Where((triple, index) => index == 0 || triple != triples[index - 1])]
            : triples;

        var highest = All is [.., var last] ? order(last).Subject : 0;
        while (highest >> _shift > All.Length / 4)
        {
            _shift++;
        }

        _starts = new int[(highest >> _shift) + 2];
        Array.ForEach(All, triple => _starts[(order(triple).Subject >> _shift) + 1]++);
        for (var block = 1; block < _starts.Length; block++)
        {
            _starts[block] += _starts[block - 1];
        }
    }

    /// <summary>The distinct triples.</summary>
    public Triple[] All { get; }

    /// <summary>The triples that start with these terms. The third, or the second and third, may be -1 for any.</summary>
    public ArraySegment<Triple> Range(int first, int second, int third)
    {
        var block = first >> _shift;
        if (block >= _starts.Length - 1)
        {
            return ArraySegment<Triple>.Empty;
        }

        var start = FirstFrom(Key(new(first, Math.Max(second, 0), Math.Max(third, 0))), block);
        return new(
            All,
            start,
            FirstFrom(Key(new(first, second & int.MaxValue, third & int.MaxValue)) + 1, block) - start
        );
    }

    private static Int128 Key(Triple triple) =>
        new((ulong)triple.Subject, ((ulong)triple.Predicate << 32) | (uint)triple.Target);

    private int FirstFrom(Int128 key, int block)
    {
        var (low, high) = (_starts[block], _starts[block + 1]);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = Key(_order(All[middle])) < key ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
