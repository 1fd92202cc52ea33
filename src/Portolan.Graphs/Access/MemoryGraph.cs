namespace Portolan.Graphs;

/// <summary>Statements in memory, as integers. Its default graph is the union of all its graphs.</summary>
public sealed class MemoryGraph
{
    private static readonly TripleIndex Empty = new([]);

    /// <param name="terms">The table to take ids from. Without it, one of its own.</param>
    public MemoryGraph(IEnumerable<Statement> statements, TermTable? terms = null)
        : this(Collect(statements, terms ?? new TermTable())) { }

    internal MemoryGraph(GraphBuilder collected)
    {
        Terms = collected.Terms;
        Default = collected.IndexAll();
        Named = collected.IndexNamed(Default);
    }

    private MemoryGraph(TermTable terms, TripleIndex merged, IReadOnlyDictionary<int, TripleIndex> named)
    {
        Terms = terms;
        Default = merged;
        Named = named;
    }

    public TermTable Terms { get; }

    public TripleIndex Default { get; }

    /// <summary>By the id of each graph's name.</summary>
    public IReadOnlyDictionary<int, TripleIndex> Named { get; }

    /// <summary>Merges documents. A blank node belongs to its document, and gets a label that every syntax can write.</summary>
    public static MemoryGraph Merge(IEnumerable<IEnumerable<Statement>> documents)
    {
        var builder = new GraphBuilder(new TermTable());
        foreach (var document in documents)
        {
            builder.AddDocument(document);
        }

        return new MemoryGraph(builder);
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

    private static GraphBuilder Collect(IEnumerable<Statement> statements, TermTable terms)
    {
        var builder = new GraphBuilder(terms);
        foreach (var statement in statements)
        {
            builder.Add(statement);
        }

        return builder;
    }

    private Dictionary<int, TripleIndex> Find(IEnumerable<string> names) =>
        names
            .Distinct()
            .Select(name => Terms.Find(Term.Iri(name)))
            .OfType<int>()
            .Where(Named.ContainsKey)
            .ToDictionary(id => id, id => Named[id]);
}
