namespace Portolan.Graphs;

/// <summary>Statements in memory, as integers. Its default graph is the union of all its graphs.</summary>
public sealed class MemoryGraph
{
    private static readonly TripleIndex Empty = new([]);

    /// <param name="terms">The table to take ids from. Without it, one of its own.</param>
    public MemoryGraph(IEnumerable<Statement> statements, TermTable? terms = null)
    {
        Terms = terms ?? new TermTable();
        var (all, named) = (new List<Triple>(), new Dictionary<int, List<Triple>>());
        foreach (var (subject, predicate, target, graph) in statements)
        {
            all.Add(new Triple(Terms.Intern(subject), Terms.Intern(predicate), Terms.Intern(target)));
            if (graph is { } name && Terms.Intern(name) is var id)
            {
                (named.GetValueOrDefault(id) ?? (named[id] = [])).Add(all[^1]);
            }
        }

        Default = new TripleIndex(all);
        Named = named.ToDictionary(graph => graph.Key, graph => new TripleIndex(graph.Value));
    }

    private MemoryGraph(TermTable terms, TripleIndex merged, IReadOnlyDictionary<int, TripleIndex> named) =>
        (Terms, Default, Named) = (terms, merged, named);

    public TermTable Terms { get; }

    public TripleIndex Default { get; }

    /// <summary>By the id of each graph's name.</summary>
    public IReadOnlyDictionary<int, TripleIndex> Named { get; }

    /// <summary>Merges documents. A blank node belongs to its document, and gets a label that every syntax can write.</summary>
    public static MemoryGraph Merge(IEnumerable<IEnumerable<Statement>> documents)
    {
        var count = 0;
        return new MemoryGraph(
            documents.SelectMany(document =>
            {
                var labels = new Dictionary<Term, Term>();
                return document.Select(statement => new Statement(
                    Own(statement.Subject),
                    statement.Predicate,
                    Own(statement.Target),
                    statement.Graph is { } graph ? Own(graph) : null
                ));

                Term Own(Term term) =>
                    !term.IsBlank ? term
                    : labels.TryGetValue(term, out var own) ? own
                    : labels[term] = Term.Blank($"b{++count}");
            })
        );
    }

    /// <summary>The graphs that a request names. They are looked up here, and never fetched.</summary>
    public MemoryGraph Within(Dataset dataset)
    {
        if (dataset.IsDefault)
        {
            return this;
        }

        var merged = Find(dataset.DefaultGraphs).Values.ToList() switch
        {
            [] => Empty,
            [var only] => only,
            var several => new TripleIndex(several.SelectMany(graph => graph.Match(-1, -1, -1))),
        };
        return new MemoryGraph(Terms, merged, Find(dataset.NamedGraphs));
    }

    private Dictionary<int, TripleIndex> Find(IEnumerable<string> names) =>
        names
            .Distinct()
            .Select(name => Terms.Find(Term.Iri(name)))
            .OfType<int>()
            .Where(Named.ContainsKey)
            .ToDictionary(id => id, id => Named[id]);
}
