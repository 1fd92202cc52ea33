using Portolan.Graphs;
using Portolan.Sources.Files;
using VDS.RDF;

namespace Portolan.Sources.DotNetRdf;

/// <summary>Converts between Portolan and dotNetRDF.</summary>
public static class DotNetRdfBridge
{
    /// <summary>A source with a copy of the graph's triples. Later changes to the graph do not show in it.</summary>
    public static IGraphSource ToSource(this IGraph graph) => SourceOf([graph]);

    /// <summary>A source with a copy of the store's graphs. Its default graph is the union of them all.</summary>
    public static IGraphSource ToSource(this ITripleStore store) => SourceOf(store.Graphs);

    /// <summary>The statements, such as those of an answer, as one graph.</summary>
    /// <remarks>dotNetRDF holds an IRI as a <see cref="Uri"/>, and takes two that differ only in escapes for one.</remarks>
    /// <exception cref="PortolanException">An IRI is not a valid <see cref="Uri"/>.</exception>
    public static IGraph ToGraph(this IEnumerable<Statement> statements) => Fill(new Graph(), statements);

    /// <summary>The statements with each in its graph, which a nested view needs.</summary>
    /// <exception cref="PortolanException">An IRI is not a valid <see cref="Uri"/>.</exception>
    public static ITripleStore ToStore(this IEnumerable<Statement> statements)
    {
        var store = new TripleStore();
        foreach (var graph in statements.GroupBy(statement => statement.Graph))
        {
            var name = graph.Key is { } term ? (IRefNode)DotNetRdfNodes.NodeOf(term) : null;
            store.Add(Fill(new Graph(name), graph));
        }

        return store;
    }

    private static Graph Fill(Graph graph, IEnumerable<Statement> statements)
    {
        graph.Assert(
            statements.Select(statement =>
                DotNetRdfNodes.TripleOf(statement.Subject, statement.Predicate, statement.Target)
            )
        );
        return graph;
    }

    private static MemorySource SourceOf(IEnumerable<IGraph> graphs) =>
        new(MemoryGraph.Merge([graphs.SelectMany(StatementsOf)]));

    private static IEnumerable<Statement> StatementsOf(IGraph graph)
    {
        Term? name = graph.Name is null ? null : DotNetRdfNodes.TermOf(graph.Name);
        return graph.Triples.Select(triple => new Statement(
            DotNetRdfNodes.TermOf(triple.Subject),
            DotNetRdfNodes.TermOf(triple.Predicate),
            DotNetRdfNodes.TermOf(triple.Object),
            name
        ));
    }
}
