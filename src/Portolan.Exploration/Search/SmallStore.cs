using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Search;

/// <summary>A file, or an endpoint with so few triples that Portolan can read all its labels and match them itself.</summary>
internal sealed class SmallStore
{
    private const string AllIris = "{ ?s ?p ?o } UNION { ?o ?p ?s } FILTER(isIRI(?s))";

    private readonly GraphView _graph;
    private readonly LabelScheme _scheme;

    private SmallStore(GraphView graph, LabelScheme scheme)
    {
        _graph = graph;
        _scheme = scheme;
    }

    /// <returns>Null if the store is larger, or cannot say in time.</returns>
    public static async Task<SmallStore?> OpenAsync(GraphView graph, LabelScheme scheme, int mostTriples)
    {
        var store = new SmallStore(graph, scheme);
        if (await graph.IdentifyAsync() == Engine.Local)
        {
            return store;
        }

        return await graph.TryAsync(share: 0.1, async hurried =>
        {
            var triples = await BoundedCount.OfAsync(hurried, "?s ?p ?o", mostTriples + 1L);
            return triples <= mostTriples ? store : null!;
        });
    }

    public async Task<List<LabelMatch>> MatchAsync(SearchRequest request)
    {
        var matcher = new LabelMatcher(request.Text, request.Most, _graph.Budget);
        var isMember = await MembershipAsync(request.Class);
        var labels = (
            LabelScan.Of(_graph, _scheme) ?? await LabelQueries.ReadAllAsync(_graph, _scheme)
        ).Where(label => isMember(label.Node));
        var matches = matcher.Match(labels);
        var isEnough = request.IsName
            ? LabelMatcher.HasExact(matches)
            : matches.DistinctBy(match => match.Label.Node).Count() >= request.Wanted;
        if (isEnough)
        {
            return matches;
        }

        var labelled = labels.Where(label => _scheme.KindOf(label) == LabelKind.Label);
        var localNames = (await IrisAsync())
            .Except(request.IsName ? [] : labelled.Select(label => label.Node))
            .Where(iri => isMember(iri) && !LocalNames.IsBuiltIn(iri))
            .SelectMany(LocalNames.AsLabels);
        matches.AddRange(matcher.Match(localNames));
        return matches.Count > 0 ? matches : matcher.MatchWithTypos(labels.Concat(localNames));
    }

    private async Task<Func<Term, bool>> MembershipAsync(string? type)
    {
        if (type is null)
        {
            return _ => true;
        }

        var step = Step.Named(Direction.In, Rdf.Type.Value);
        var instances = await _graph.ExpandAsync([_graph.Terms.InternIri(type)], step);
        return instances[0].Select(link => _graph.Terms[link.Node]).ToHashSet().Contains;
    }

    private async Task<IEnumerable<Term>> IrisAsync()
    {
        if (_graph.Source.Scan(_graph.Visit, Step.Any(Direction.Out, Reach.All)) is { } triples)
        {
            return triples
                .SelectMany(triple => new[] { triple.Subject, triple.Target })
                .Where(term => term.IsIri);
        }

        var rows = await _graph.SelectInUserDataAsync(["s"], AllIris);
        return rows.Where(row => row[0] >= 0).Select(row => _graph.Terms[row[0]]);
    }
}
