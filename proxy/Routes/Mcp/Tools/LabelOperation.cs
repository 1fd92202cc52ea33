using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>Looks up the labels of the terms that an answer shows, which may be few of those that it holds.</summary>
internal sealed class LabelOperation(IReadOnlyCollection<Term> terms) : IOperation
{
    public string Name => "mcp/labels";

    public string Summary => "The labels of some terms.";

    public IReadOnlyList<Parameter> Parameters => [];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var named = await graph.IdentifyAsync() switch
        {
            // Each label would cost a document from the web.
            Engine.LinkedData => [],

            // Only in a file is a blank node the same from one request to the next.
            Engine.Local => terms,
            _ => terms.Where(term => term.IsIri),
        };
        return new Answer("Labels", graph.Terms)
        {
            Nodes = [.. named.Select(graph.Terms.Intern)],
            AlwaysLabelled = true,
        };
    }
}
