using System.Globalization;

namespace Portolan.Graphs;

/// <summary>Gives terms dense integer ids, from 0. Safe for concurrent use.</summary>
/// <remarks>
/// Ids follow the order of arrival, which varies from run to run: sort with <see cref="Compare"/>, never by id.
/// </remarks>
public sealed class TermTable
{
    private readonly Lock _gate = new();

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _iris = new Dictionary<
        string,
        int
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<Term, int> _others = [];
    private volatile Term[] _terms = new Term[64];
    private volatile int _count;
    private readonly TermTable? _shared;
    private readonly int _firstOwn;

    public TermTable() { }

    /// <summary>A table that knows the ids of one that no longer grows, and adds its own after them.</summary>
    public TermTable(TermTable shared) => (_shared, _firstOwn) = (shared, shared.Count);

    public int Count => _firstOwn + _count;

    /// <summary>Whether any term is a blank node. Most graphs have none, and need not be searched for one.</summary>
    public bool HasBlanks
    {
        get => field || _shared is { HasBlanks: true };
        private set;
    }

    public Term this[int id] => id < _firstOwn ? _shared![id] : _terms[id - _firstOwn];

    public int Intern(Term term)
    {
        lock (_gate)
        {
            return Find(term) ?? Add(term);
        }
    }

    /// <summary>Interns an IRI, allocating its string only if it is new.</summary>
    public int InternIri(ReadOnlySpan<char> iri)
    {
        lock (_gate)
        {
            return _iris.TryGetValue(iri, out var id) ? id
                : _shared is null ? Add(Term.Iri(iri.ToString()))
                : Intern(Term.Iri(iri.ToString()));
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
        lock (_gate)
        {
            return (
                term.IsIri ? _iris.TryGetValue(term.Value, out var id) : _others.TryGetValue(term, out id)
            )
                ? id
                : _shared?.Find(term);
        }
    }

    /// <summary>The ordinal order of the terms' <see cref="Term.Id"/>s, which is the order of every answer.</summary>
    public int Compare(int left, int right) =>
        left == right ? 0 : string.CompareOrdinal(this[left].Id, this[right].Id);

    /// <summary>The distinct ids, in the order of <see cref="Compare"/>.</summary>
    public int[] Sort(IEnumerable<int> ids)
    {
        var distinct = ids.Distinct().ToArray();
        return Array.ConvertAll(OrdinalSort.Order(Array.ConvertAll(distinct, id => this[id].Id)), position =>
            distinct[position]
        );
    }

    private int Add(Term term)
    {
        var (own, id) = (_count, Count);
        if (own == _terms.Length)
        {
            var grown = new Term[own * 2];
            _terms.CopyTo(grown, 0);
            _terms = grown;
        }

        _terms[own] = term;
        if (term.IsIri)
        {
            _iris.Dictionary.Add(term.Value, id);
        }
        else
        {
            _others.Add(term, id);
            HasBlanks |= term.HasBlank;
        }

        _count = own + 1;
        return id;
    }
}
