using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>An operation on saved views. It never asks the source, unless for labels.</summary>
internal abstract class ViewOperation : IOperation
{
    protected static readonly Parameter<string> Graphs = Parameter.Document(
        "graphs",
        "A nested graph in JSON, a graphset in TriG, or any RDF graph."
    ) with
    {
        Required = true,
        Repeats = true,
    };

    public abstract string Name { get; }

    public abstract string Summary { get; }

    public virtual IReadOnlyList<Parameter> Parameters => [Graphs];

    public string DefaultFormat => "json";

    public Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var views = arguments.All(Graphs).Select(Open).ToList();
        if (!views.TrueForAll(view => view.Complete))
        {
            graph.Budget.MarkIncomplete(new(Fault.Inexact, "A saved view is partial."));
        }

        return Task.FromResult<Answer>(Apply(views, arguments, graph.Terms));
    }

    /// <summary>
    /// The outcome, with the roots and labels of the views, and the counts of the properties that it left as they were.
    /// </summary>
    protected static NestedView Fold(List<NestedView> views, Func<Graphset, Graphset, Graphset> combine)
    {
        var result = views.Select(view => view.Graphset).Aggregate(combine);
        var roots = views.SelectMany(view => view.Roots).Distinct().Where(result.Graphs.ContainsKey);
        var unchangedPages =
            from view in views
            from page in view.Pages
            where result.Graphs.ContainsKey(page.Name)
            where ValuesOf(page, result).SetEquals(ValuesOf(page, view.Graphset))
            select page;
        return new NestedView(result, [.. roots])
        {
            Labels = views.SelectMany(view => view.Labels).DistinctBy(label => label.Key).ToDictionary(),
            Pages = [.. unchangedPages.DistinctBy(page => (page.Name, page.Predicate, page.Direction))],
        };
    }

    protected static NestedView Unite(List<NestedView> views) =>
        Fold(views, (left, right) => left.Union(right));

    protected abstract NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms);

    private static HashSet<PlainEdge> ValuesOf(PropertyPage page, Graphset graphset)
    {
        var edges = graphset.Graphs.GetValueOrDefault(page.Name) ?? Enumerable.Empty<PlainEdge>();
        return [.. edges.Where(edge => edge.Predicate == page.Predicate && edge.Direction == page.Direction)];
    }

    private static NestedView Open(string document, int index)
    {
        try
        {
            return SavedView.Read(document);
        }
        catch (PortolanException fault)
        {
            throw new PortolanException(fault.Fault, $"graphs: document {index + 1}: {fault.Message}", fault)
            {
                Parameter = Graphs.Name,
            };
        }
    }
}
