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
        return new NestedView(
            result,
            [.. views.SelectMany(view => view.Roots).Distinct().Where(result.Graphs.ContainsKey)]
        )
        {
            Labels = views.SelectMany(view => view.Labels).DistinctBy(label => label.Key).ToDictionary(),
            Pages =
            [
                .. views
                    .SelectMany(view =>
                        view.Pages.Where(page =>
                            Values(result, page)?.SetEquals(Values(view.Graphset, page) ?? []) == true
                        )
                    )
                    .DistinctBy(page => (page.Name, page.Predicate, page.Direction)),
            ],
        };

        static HashSet<PlainEdge>? Values(Graphset graphset, PropertyPage page) =>
            graphset
                .Graphs.GetValueOrDefault(page.Name)
                ?.Where(edge => edge.Predicate == page.Predicate && edge.Direction == page.Direction)
                .ToHashSet();
    }

    protected static NestedView Unite(List<NestedView> views) =>
        Fold(views, (left, right) => left.Union(right));

    protected abstract NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms);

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

internal sealed class ViewUnion : ViewOperation
{
    public override string Name => "nested/union";

    public override string Summary =>
        "All the graphs of the views, with those of one name united. Given one view, it opens that.";

    protected override NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms) =>
        new(Unite(views), terms);
}

internal sealed class ViewIntersection : ViewOperation
{
    public override string Name => "nested/intersection";

    public override string Summary => "The graphs that all the views have, with the edges that they share.";

    protected override NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms) =>
        new(Fold(views, (left, right) => left.Intersect(right)), terms);
}

internal sealed class ViewDifference : ViewOperation
{
    private static readonly Parameter<Removal> By = Parameter.Choice<Removal>(
        "by",
        "Take away the others' nodes and predicates, as in the paper, or only their edges.",
        Removal.Nodes
    );

    private enum Removal
    {
        Nodes,
        Edges,
    }

    public override string Name => "nested/difference";

    public override string Summary => "The first view, less what the others have under the same names.";

    public override IReadOnlyList<Parameter> Parameters => [Graphs, By];

    protected override NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms) =>
        new(
            Fold(views, (left, right) =>
                arguments.Get(By) == Removal.Nodes ? left.Except(right) : left.ExceptEdges(right)
            ),
            terms
        );
}

internal sealed class ViewCore : ViewOperation
{
    public override string Name => "nested/core";

    public override string Summary => "The fewest resources from which all of a view can be reached.";

    protected override NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms)
    {
        var view = Unite(views);
        var core = GraphsetCore.Of(view.Graphset, view.Roots);
        return new(view with { Roots = core.Members }, terms)
        {
            Core = core.Members,
            Verdicts = [("singleSource", core.IsSingleSource), ("unique", core.IsUnique)],
        };
    }
}

internal sealed class ViewComparison : ViewOperation
{
    public override string Name => "nested/compare";

    public override string Summary =>
        "Whether the first of two views is equivalent to the second, contains it, or is contained in it.";

    protected override NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms)
    {
        if (views is not [{ Graphset: var first }, { Graphset: var second }])
        {
            throw PortolanException.BadRequest($"graphs: {Name} takes exactly 2, not {views.Count}.");
        }

        return new NestedAnswer(new NestedView(new Graphset([]), []), terms)
        {
            Verdicts =
            [
                ("equivalent", first.IsEquivalentTo(second)),
                ("contains", first.Contains(second)),
                ("contained", second.Contains(first)),
            ],
        };
    }
}
