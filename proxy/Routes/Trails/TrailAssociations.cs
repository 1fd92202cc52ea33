using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Trails;

/// <summary>
/// <c>/associations</c> between a trail's latest answer and its earlier ones. A new trail has no nodes to give.
/// </summary>
internal sealed class TrailAssociations(IOperation associations) : IOperation
{
    public string Name => associations.Name;

    public string Summary =>
        "The most informative connections between a trail's latest answer and its earlier ones.";

    public IReadOnlyList<Parameter> Parameters =>
        [.. associations.Parameters.Select(parameter => parameter with { Required = false })];

    public static IEnumerable<KeyValuePair<string, string>> ArgumentsOf(Trail trail)
    {
        var steps = trail.Steps.Where(step => step.Nodes.Count > 0).ToList();
        var latest = steps.TakeLast(1).SelectMany(step => step.Nodes);
        var earlier = steps.SkipLast(1).SelectMany(step => step.Nodes);
        var readsDefault = steps.Exists(step => step.Dataset.DefaultGraphs.Count == 0);
        var graphs = readsDefault ? [] : steps.SelectMany(step => step.Dataset.DefaultGraphs);
        return
        [
            .. Pairs("node", latest.Select(iri => $"<{iri}>")),
            .. Pairs("with", earlier.Select(iri => $"<{iri}>")),
            .. Pairs(CommonParameters.DefaultGraph.Name, graphs),
        ];

        static IEnumerable<KeyValuePair<string, string>> Pairs(string name, IEnumerable<string> values) =>
            values.Distinct().Select(value => KeyValuePair.Create(name, value));
    }

    public Task<Answer> RunAsync(Arguments arguments, GraphView graph) =>
        associations.RunAsync(arguments, graph);
}
