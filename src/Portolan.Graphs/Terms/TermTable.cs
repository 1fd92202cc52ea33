using System.Globalization;

namespace Portolan.Graphs;

/// <summary>Gives terms dense integer ids, from 0. Safe for concurrent use.</summary>
/// <remarks>
/// Ids follow the order of arrival, which varies from run to run: sort with <see cref="Compare"/>, never by id.
/// </remarks>
public sealed class TermTable
{
    private const int PageBits = 16;
    private const int PageSize = 1 << PageBits;

    private readonly Lock _gate = new();
    private readonly TermIndex _index = new();
    private readonly HashSet<string> _tags = [];
    private readonly TermTable? _shared;
    private readonly int _firstOwn;

    // In pages, so that growing never copies a large table. Only the first page starts small.
    private volatile Term[][] _pages = [new Term[64]];
    private volatile int _count;

    public TermTable() { }

    /// <summary>A table that knows the ids of one that no longer grows, and adds its own after them.</summary>
    public TermTable(TermTable shared)
    {
        _shared = shared;
        _firstOwn = shared.Count;
    }

    public int Count => _firstOwn + _count;

    /// <summary>Whether any term is or holds a blank node. Most graphs have none, and need not be searched for one.</summary>
    public bool HasBlanks
    {
        get => field || _shared is { HasBlanks: true };
        private set;
    }

    public Term this[int id] => id < _firstOwn ? _shared![id] : Own(id - _firstOwn);

    public int Intern(Term term)
    {
        var hash = TermIndex.HashOf(term);
        lock (_gate)
        {
            return FindOwn(term, hash) ?? _shared?.Find(term) ?? Add(term, hash);
        }
    }

    /// <summary>Interns an IRI, allocating its string only if it is new.</summary>
    public int InternIri(ReadOnlySpan<char> iri)
    {
        var hash = TermIndex.HashOf(iri);
        lock (_gate)
        {
            foreach (var own in _index.With(hash))
            {
                if (Own(own) is { IsIri: true } known && iri.SequenceEqual(known.Value))
                {
                    return _firstOwn + own;
                }
            }

            var term = Term.Iri(iri.ToString());
            return _shared?.Find(term) ?? Add(term, hash);
        }
    }

    /// <summary>Interns an IRI that is given in UTF-8.</summary>
    public int InternIri(ReadOnlySpan<byte> utf8)
    {
        var characters = utf8.Length <= 256 ? stackalloc char[utf8.Length] : new char[utf8.Length];
        return InternIri(characters[..System.Text.Encoding.UTF8.GetChars(utf8, characters)]);
    }

    /// <summary>The value of a count that a query gave. An unbound one is 0.</summary>
    public long NumberAt(int id) => id < 0 ? 0 : long.Parse(this[id].Value, CultureInfo.InvariantCulture);

    public int? Find(Term term)
    {
        var hash = TermIndex.HashOf(term);
        lock (_gate)
        {
            return FindOwn(term, hash) ?? _shared?.Find(term);
        }
    }

    /// <summary>The ordinal order of the terms' <see cref="Term.Id"/>s, which is the order of every answer.</summary>
    public int Compare(int left, int right) =>
        left == right ? 0 : string.CompareOrdinal(this[left].Id, this[right].Id);

    /// <summary>The distinct ids, in the order of <see cref="Compare"/>.</summary>
    public int[] Sort(IEnumerable<int> ids)
    {
        var distinct = ids.Distinct().ToArray();
        var order = OrdinalSort.Order(Array.ConvertAll(distinct, id => this[id].Id));
        return Array.ConvertAll(order, position => distinct[position]);
    }

    private Term Own(int own) => _pages[own >> PageBits][own & (PageSize - 1)];

    private int? FindOwn(Term term, int hash)
    {
        foreach (var own in _index.With(hash))
        {
            if (Own(own) == term)
            {
                return _firstOwn + own;
            }
        }

        return null;
    }

    private int Add(Term term, int hash)
    {
        var own = _count;
        MakeRoomFor(own);
        _pages[own >> PageBits][own & (PageSize - 1)] = term.WithSharedTag(_tags);
        _index.Add(hash, own);
        if (term.HasBlank)
        {
            HasBlanks = true;
        }

        _count = own + 1;
        return _firstOwn + own;
    }

    // Readers take no lock, so a page is published only when it holds all that the old one did.
    private void MakeRoomFor(int own)
    {
        if (own >> PageBits == _pages.Length)
        {
            _pages = [.. _pages, new Term[PageSize]];
        }
        else if (own == _pages[0].Length)
        {
            var grown = new Term[own * 2];
            _pages[0].CopyTo(grown, 0);
            _pages = [grown];
        }
    }
}
