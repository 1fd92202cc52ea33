using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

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

    protected override NestedAnswer Apply(List<NestedView> views, Arguments arguments, TermTable terms)
    {
        var byNodes = arguments.Get(By) == Removal.Nodes;
        var rest = Fold(views, (left, right) => byNodes ? left.Except(right) : left.ExceptEdges(right));
        return new NestedAnswer(rest, terms);
    }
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
