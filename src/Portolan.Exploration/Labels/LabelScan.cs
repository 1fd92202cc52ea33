using Portolan.Graphs;

namespace Portolan.Exploration.Labels;

/// <summary>Reads all the labels of a graph in memory.</summary>
internal static class LabelScan
{
    /// <returns>Null if the source can only be queried.</returns>
    public static IEnumerable<NodeLabel>? Of(GraphView graph, LabelScheme scheme)
    {
        var step = Step.Named(Direction.Out, [.. scheme.All, LabelScheme.LiteralForm]);
        return graph.Source.Scan(graph.Visit, step) is { } triples ? Read(triples) : null;
    }

    private static IEnumerable<NodeLabel> Read(IEnumerable<Statement> triples)
    {
        var forms = new List<Statement>();
        var reified = new List<Statement>();
        foreach (var triple in triples)
        {
            if (triple.Predicate.Value == LabelScheme.LiteralForm)
            {
                forms.Add(triple);
            }
            else if (LabelScheme.IsReified(triple.Predicate.Value))
            {
                reified.Add(triple);
            }
            else if (triple.Target.IsLiteral)
            {
                yield return new NodeLabel(triple.Subject, triple.Target, triple.Predicate.Value);
            }
        }

        var texts = forms
            .Where(form => form.Target.IsLiteral)
            .ToLookup(form => form.Subject, form => form.Target);
        foreach (var link in reified)
        {
            foreach (var text in texts[link.Target])
            {
                yield return new NodeLabel(link.Subject, text, link.Predicate.Value);
            }
        }
    }
}
