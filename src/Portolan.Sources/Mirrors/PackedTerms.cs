using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Portolan.Graphs;

namespace Portolan.Sources.Mirrors;

/// <summary>Numbers terms in a fifth of the memory that strings take: as UTF-8 in large pages, with shared starts kept once.</summary>
/// <remarks>Once no more are added, any number of threads may read it.</remarks>
internal sealed class PackedTerms
{
    public const int Absent = -1;

    private const int PageBits = 20;
    private const int PageSize = 1 << PageBits;
    private const int MostPages = 1 << (31 - PageBits);

    // An entry is its length, the number of its stem, and the rest of its text.
    private const int LengthSize = sizeof(ushort);
    private const int StemSize = sizeof(ushort);
    private const int LongestRest = 1024;
    private const int LongestKey = StemSize + (3 * LongestRest);

    // A stem is a term that others start like: a namespace, or an empty literal of some datatype or language.
    private readonly List<Term> _stems = [Term.Iri("")];
    private readonly Dictionary<Term, int> _stemNumbers = new() { [Term.Iri("")] = 0 };
    private readonly List<byte[]> _pages = [];

    // For each id, where its entry is. For a term that does not suit an entry, the complement of its place in the list.
    private readonly List<int> _addresses = [];
    private readonly List<Term> _unpacked = [];
    private readonly Dictionary<Term, int> _unpackedIds = [];

    // Open addressing. A bucket holds an id plus one, so that zero is free.
    private int[] _buckets = new int[1024];
    private int _pageUsed = PageSize;

    public int Count => _addresses.Count;

    public Term this[int id]
    {
        get
        {
            if (_addresses[id] < 0)
            {
                return _unpacked[~_addresses[id]];
            }

            var key = KeyOf(id);
            var stem = _stems[BinaryPrimitives.ReadUInt16LittleEndian(key)];
            Span<char> rest = stackalloc char[key.Length];
            var text = string.Concat(stem.Value, rest[..Encoding.UTF8.GetChars(key[StemSize..], rest)]);
            return stem.Kind switch
            {
                TermKind.Iri => Term.Iri(text),
                TermKind.Blank => Term.Blank(text),
                _ => Term.Literal(text, stem.LanguageAndDirection, stem.Datatype),
            };
        }
    }

    /// <summary>The term's id, or <see cref="Absent"/>.</summary>
    public int Find(Term term)
    {
        if (_unpackedIds.Count > 0 && _unpackedIds.TryGetValue(term, out var id))
        {
            return id;
        }

        Span<byte> buffer = stackalloc byte[KeyRoomFor(term)];
        var key = Encode(term, buffer);
        return key.IsEmpty ? Absent : _buckets[BucketOf(key)] - 1;
    }

    public int Intern(Term term)
    {
        if (Find(term) is not Absent and var known)
        {
            return known;
        }

        if (
            _stems.Count <= ushort.MaxValue
            && !term.IsTriple
            && _stemNumbers.TryAdd(StemOf(term), _stems.Count)
        )
        {
            _stems.Add(StemOf(term));
        }

        Span<byte> buffer = stackalloc byte[KeyRoomFor(term)];
        var key = Encode(term, buffer);
        return key.IsEmpty || _pages.Count == MostPages ? AddUnpacked(term) : AddEntry(key);
    }

    private static int KeyRoomFor(Term term) => Math.Min(LongestKey, StemSize + (3 * term.Value.Length));

    private static Term StemOf(Term term) =>
        term.Kind switch
        {
            TermKind.Iri => Term.Iri(term.Value[..(term.Value.AsSpan().LastIndexOfAny('/', '#', ':') + 1)]),
            TermKind.Blank => Term.Blank(""),
            _ => Term.Literal("", term.LanguageAndDirection, term.Datatype),
        };

    /// <summary>The stem's number and the rest. Empty if the term does not suit an entry.</summary>
    private ReadOnlySpan<byte> Encode(Term term, Span<byte> buffer)
    {
        if (term.IsTriple || !_stemNumbers.TryGetValue(StemOf(term), out var stem))
        {
            return [];
        }

        var rest = term.Value.AsSpan(_stems[stem].Value.Length);
        if (rest.Length > LongestRest || rest.ContainsAnyInRange('\uD800', '\uDFFF'))
        {
            return [];
        }

        BinaryPrimitives.WriteUInt16LittleEndian(buffer, (ushort)stem);
        return buffer[..(StemSize + Encoding.UTF8.GetBytes(rest, buffer[StemSize..]))];
    }

    private ReadOnlySpan<byte> KeyOf(int id)
    {
        var entry = _pages[_addresses[id] >> PageBits].AsSpan(_addresses[id] & (PageSize - 1));
        return entry.Slice(LengthSize, BinaryPrimitives.ReadUInt16LittleEndian(entry));
    }

    /// <summary>The bucket that holds the key, or else the free one where it belongs.</summary>
    private int BucketOf(ReadOnlySpan<byte> key)
    {
        var mask = _buckets.Length - 1;
        var bucket = (int)XxHash3.HashToUInt64(key) & mask;
        while (_buckets[bucket] != 0 && !KeyOf(_buckets[bucket] - 1).SequenceEqual(key))
        {
            bucket = (bucket + 1) & mask;
        }

        return bucket;
    }

    private int AddUnpacked(Term term)
    {
        var id = Count;
        _unpackedIds[term] = id;
        _addresses.Add(~_unpacked.Count);
        _unpacked.Add(term);
        return id;
    }

    private int AddEntry(ReadOnlySpan<byte> key)
    {
        if (_pageUsed + LengthSize + key.Length > PageSize)
        {
            _pages.Add(new byte[PageSize]);
            _pageUsed = 0;
        }

        var entry = _pages[^1].AsSpan(_pageUsed);
        BinaryPrimitives.WriteUInt16LittleEndian(entry, (ushort)key.Length);
        key.CopyTo(entry[LengthSize..]);
        var id = Count;
        _addresses.Add(((_pages.Count - 1) << PageBits) | _pageUsed);
        _pageUsed += LengthSize + key.Length;
        _buckets[BucketOf(key)] = id + 1;
        if (Count > _buckets.Length / 4 * 3)
        {
            Grow();
        }

        return id;
    }

    private void Grow()
    {
        _buckets = new int[2 * System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Count)];
        for (var id = 0; id < Count; id++)
        {
            if (_addresses[id] >= 0)
            {
                _buckets[BucketOf(KeyOf(id))] = id + 1;
            }
        }
    }
}
