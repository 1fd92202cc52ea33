using System.Runtime.InteropServices;

namespace Portolan.Graphs;

/// <summary>Which terms of a triple an index sorts by first, second and third.</summary>
internal enum TripleOrder
{
    SubjectPredicateTarget,
    TargetPredicateSubject,
    PredicateSubjectTarget,
}

/// <summary>Triples in one order of their terms, in which those that start alike are found together.</summary>
internal sealed class SortedTriples
{
    private readonly TripleOrder _order;

    // Where each block of 2^_shift first terms starts. A search then stays among a few neighbours, however large the graph.
    private readonly int[] _starts;
    private readonly int _shift;

    /// <summary>Deals the triples into their blocks and sorts each, which takes time in proportion to their number.</summary>
    public SortedTriples(ReadOnlySpan<Triple> triples, TripleOrder order)
    {
        _order = order;
        var highest = 0;
        foreach (var triple in triples)
        {
            highest = Math.Max(highest, KeyOf(triple).First);
        }

        while (highest >> _shift > triples.Length / 4)
        {
            _shift++;
        }

        _starts = new int[(highest >> _shift) + 2];
        var sorted = new Triple[triples.Length];

        // A key is as large as a triple, so the keys are sorted in the room that the triples then take.
        var keys = MemoryMarshal.Cast<Triple, Key>(sorted.AsSpan());
        Deal(triples, keys);
        var count = SortBlocks(keys);
        for (var i = 0; i < count; i++)
        {
            sorted[i] = TripleOf(keys[i]);
        }

        Array.Resize(ref sorted, count);
        All = sorted;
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

        var before = new Key(first, second, third < 0 ? -1 : third - 1);
        var last = new Key(first, second < 0 ? int.MaxValue : second, third < 0 ? int.MaxValue : third);
        var start = FirstAfter(before, block);
        return new(All, start, FirstAfter(last, block) - start);
    }

    private Key KeyOf(Triple triple) =>
        _order switch
        {
            TripleOrder.TargetPredicateSubject => new(triple.Target, triple.Predicate, triple.Subject),
            TripleOrder.PredicateSubjectTarget => new(triple.Predicate, triple.Subject, triple.Target),
            _ => new(triple.Subject, triple.Predicate, triple.Target),
        };

    private Triple TripleOf(Key key) =>
        _order switch
        {
            TripleOrder.TargetPredicateSubject => new(key.Third, key.Second, key.First),
            TripleOrder.PredicateSubjectTarget => new(key.Second, key.First, key.Third),
            _ => new(key.First, key.Second, key.Third),
        };

    private void Deal(ReadOnlySpan<Triple> triples, Span<Key> keys)
    {
        foreach (var triple in triples)
        {
            _starts[(KeyOf(triple).First >> _shift) + 1]++;
        }

        for (var block = 1; block < _starts.Length; block++)
        {
            _starts[block] += _starts[block - 1];
        }

        int[] next = [.. _starts];
        foreach (var triple in triples)
        {
            var key = KeyOf(triple);
            keys[next[key.First >> _shift]++] = key;
        }
    }

    /// <summary>Sorts each block, and closes the gaps that its duplicates leave.</summary>
    /// <returns>How many keys are distinct.</returns>
    private int SortBlocks(Span<Key> keys)
    {
        var count = 0;
        for (var block = 0; block < _starts.Length - 1; block++)
        {
            var own = keys[_starts[block].._starts[block + 1]];
            own.Sort();
            _starts[block] = count;
            foreach (var key in own)
            {
                if (count == 0 || key != keys[count - 1])
                {
                    keys[count++] = key;
                }
            }
        }

        _starts[^1] = count;
        return count;
    }

    private int FirstAfter(Key key, int block)
    {
        var low = _starts[block];
        var high = _starts[block + 1];
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (KeyOf(All[middle]).CompareTo(key) <= 0)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private readonly record struct Key(int First, int Second, int Third) : IComparable<Key>
    {
        public int CompareTo(Key other)
        {
            if (First != other.First)
            {
                return First.CompareTo(other.First);
            }

            return Second != other.Second ? Second.CompareTo(other.Second) : Third.CompareTo(other.Third);
        }
    }
}
