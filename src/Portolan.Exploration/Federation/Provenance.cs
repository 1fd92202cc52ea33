using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Federation;

/// <summary>Which sources an answer's edges came from, and which <c>owl:sameAs</c> links merged its nodes.</summary>
internal sealed class Provenance
{
    private readonly Answer _answer;
    private readonly ISourceTracer _triples;
    private readonly ISourceTracer _edges;
    private readonly SameAsSource? _merged;
    private readonly FederatedSource? _federation;

    private Provenance(Answer answer, GraphView graph, ISourceTracer tracer)
    {
        _answer = answer;
        _triples = tracer;
        _edges = answer.TraceEdges(tracer, graph.Budget);
        _merged = graph.Source as SameAsSource;
        _federation = (_merged?.Inner ?? graph.Source) as FederatedSource;
    }

    /// <summary>When the oldest catalogue that spared a source a request was built.</summary>
    public DateTimeOffset? AsOf => _federation?.AsOf;

    /// <returns>Null if the request neither named a source nor merged nodes.</returns>
    public static Provenance? Of(Answer answer, GraphView graph) =>
        graph.Source is ISourceTracer tracer ? new Provenance(answer, graph, tracer) : null;

    public IReadOnlyList<string> SourcesOf(Triple edge) => _edges.SourcesOf(edge);

    public void WriteNodeMembers(Utf8JsonWriter json, int node)
    {
        if (_merged?.Clusters.Of(node) is { } cluster)
        {
            json.WriteIds("sameAs", cluster.Nodes.Where(alias => alias != node), _answer.Terms);
        }
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        if (_merged is null)
        {
            return;
        }

        json.WriteObjects("sameAs", SameAsLinks(), link =>
        {
            json.WriteTriple(link, _answer.Terms);
            json.WriteSources(_triples.SourcesOf(link));
        });
    }

    /// <summary>The <c>owl:sameAs</c> links that were used.</summary>
    public IEnumerable<Statement> Details()
    {
        var terms = _answer.Terms;
        return SameAsLinks()
            .Select(link => new Statement(terms[link.Subject], terms[link.Predicate], terms[link.Target]));
    }

    /// <summary>Over several sources, each edge and each link as an <c>rdf:Statement</c> with its <c>pt:source</c>.</summary>
    public IEnumerable<Statement> Description()
    {
        if (_federation is null)
        {
            return [];
        }

        var edges = _answer.Edges.Select(edge => (Triple: edge, Sources: SourcesOf(edge)));
        var links = SameAsLinks().Select(link => (Triple: link, Sources: _triples.SourcesOf(link)));
        return edges
            .Concat(links)
            .Where(traced => traced.Sources.Count > 0)
            .SelectMany(
                (traced, index) => Reify(Term.Blank($"pt-edge{index + 1}"), traced.Triple, traced.Sources)
            );
    }

    private IEnumerable<Statement> Reify(Term node, Triple triple, IReadOnlyList<string> sources)
    {
        var terms = _answer.Terms;
        yield return new Statement(node, Term.Iri(Rdf.Namespace + "subject"), terms[triple.Subject]);
        yield return new Statement(node, Term.Iri(Rdf.Namespace + "predicate"), terms[triple.Predicate]);
        yield return new Statement(node, Term.Iri(Rdf.Namespace + "object"), terms[triple.Target]);
        foreach (var source in sources)
        {
            yield return new Statement(node, Pt.Named("source"), Term.Literal(source));
        }
    }

    private Triple[] SameAsLinks()
    {
        if (_merged is null)
        {
            return [];
        }

        var clusters = _answer.NodesUsed().Select(_merged.Clusters.Of).OfType<SameAsCluster>().Distinct();
        return Answer.SortEdges(clusters.SelectMany(cluster => cluster.Links), _answer.Terms);
    }
}
