using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Portolan.Graphs;

/// <summary>
/// Finds ids by the hash of their term, in eight bytes a slot. A dictionary would hold each term a second time, at five
/// times that.
/// </summary>
internal sealed class TermIndex
{
    // Random, so that no document can be made whose terms all collide.
    private static readonly long Seed = Random.Shared.NextInt64();

    private Slot[] _slots = new Slot[64];
    private int _count;

    public static int HashOf(ReadOnlySpan<char> text) =>
        (int)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text), Seed);

    public static int HashOf(Term term) => term.IsIri ? HashOf(term.Value) : term.GetHashCode();

    /// <summary>The ids that were added with this hash.</summary>
    public Candidates With(int hash) => new(_slots, hash);

    public void Add(int hash, int id)
    {
        if (++_count > _slots.Length / 4 * 3)
        {
            Grow();
        }

        Put(_slots, new Slot(hash, id + 1));
    }

    private static void Put(Slot[] slots, Slot slot)
    {
        var at = slot.Hash & (slots.Length - 1);
        while (!slots[at].IsFree)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        slots[at] = slot;
    }

    private void Grow()
    {
        var grown = new Slot[_slots.Length * 2];
        foreach (var slot in _slots)
        {
            if (!slot.IsFree)
            {
                Put(grown, slot);
            }
        }

        _slots = grown;
    }

    internal readonly record struct Slot(int Hash, int IdPlusOne)
    {
        public bool IsFree => IdPlusOne == 0;
    }

    internal struct Candidates(Slot[] slots, int hash)
    {
        private int _steps;

        public int Current { get; private set; }

        public readonly Candidates GetEnumerator() => this;

        public bool MoveNext()
        {
            while (true)
            {
                var slot = slots[(hash + _steps++) & (slots.Length - 1)];
                if (slot.IsFree)
                {
                    return false;
                }

                if (slot.Hash == hash)
                {
                    Current = slot.IdPlusOne - 1;
                    return true;
                }
            }
        }
    }
}
