namespace Portolan.Graphs;

/// <summary>Collects statements as ids, for a <see cref="MemoryGraph"/>.</summary>
internal sealed class GraphBuilder(TermTable terms)
{
    private readonly List<Triple> _all = [];
    private readonly Dictionary<int, List<Triple>> _named = [];
    private readonly Dictionary<string, int> _blanksOfDocument = [];
    private int _blankCount;

    public TermTable Terms => terms;

    /// <summary>How many statements have been added, with any repeats.</summary>
    public int Count => _all.Count;

    /// <summary>Adds a statement with its blank nodes labelled as they are.</summary>
    public void Add(Statement statement) =>
        Add(
            new Triple(
                terms.Intern(statement.Subject),
                terms.Intern(statement.Predicate),
                terms.Intern(statement.Target)
            ),
            statement.Graph is { } graph ? terms.Intern(graph) : null
        );

    /// <summary>Adds a document. Its blank nodes are its own, and get labels that every syntax can write.</summary>
    public void AddDocument(IEnumerable<Statement> statements)
    {
        foreach (var (subject, predicate, target, graph) in statements)
        {
            var triple = new Triple(OwnId(subject), terms.Intern(predicate), OwnId(target));
            Add(triple, graph is { } name ? OwnId(name) : null);
        }

        _blanksOfDocument.Clear();
        _blanksOfDocument.TrimExcess();
    }

    public TripleIndex IndexAll() => new(_all);

    /// <param name="all">What <see cref="IndexAll"/> gave, which also serves a graph that holds every statement.</param>
    public Dictionary<int, TripleIndex> IndexNamed(TripleIndex all) =>
        _named.ToDictionary(
            graph => graph.Key,
            graph => graph.Value.Count == _all.Count ? all : new TripleIndex(graph.Value)
        );

    private void Add(Triple triple, int? graph)
    {
        _all.Add(triple);
        if (graph is not { } name)
        {
            return;
        }

        if (!_named.TryGetValue(name, out var triples))
        {
            triples = [];
            _named[name] = triples;
        }

        triples.Add(triple);
    }

    private int OwnId(Term term)
    {
        if (!term.HasBlank)
        {
            return terms.Intern(term);
        }

        if (term.IsTriple)
        {
            return terms.Intern(term.Map(Own));
        }

        if (!_blanksOfDocument.TryGetValue(term.Value, out var id))
        {
            id = terms.Intern(Term.Blank($"b{++_blankCount}"));
            _blanksOfDocument[term.Value] = id;
        }

        return id;
    }

    private Term Own(Term leaf) => leaf.IsBlank ? terms[OwnId(leaf)] : leaf;
}
