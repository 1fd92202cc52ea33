using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>Which properties of a resource to show, and from which value on.</summary>
/// <param name="Predicates">Empty for all.</param>
internal sealed record PropertyChoice(Direction[] Directions, IReadOnlyList<string> Predicates, int Offset)
{
    public static PropertyChoice All { get; } = new(Enum.GetValues<Direction>(), [], Offset: 0);
}

/// <summary>Opens resources a level at a time, and collects the graph of each.</summary>
/// <param name="limit">The most values of each property.</param>
internal sealed class ResourceOpener(GraphView graph, int limit)
{
    public List<(Term Name, IEnumerable<PlainEdge> Edges)> Graphs { get; } = [];

    public List<PropertyPage> Pages { get; } = [];

    private TermTable Terms => graph.Terms;

    public async Task OpenAsync(IReadOnlyList<Term> seeds, PropertyChoice ofSeeds, int depth)
    {
        AddEmptyGraphs(seeds);
        HashSet<int> opened = [.. seeds.Select(Terms.Intern)];
        int[] frontier = [.. opened];
        for (var level = 0; level < depth && frontier.Length > 0; level++)
        {
            var values = await OpenLevelAsync(frontier, level == 0 ? ofSeeds : PropertyChoice.All);
            frontier = [.. values.Where(opened.Add)];
        }
    }

    private void AddEmptyGraphs(IEnumerable<Term> names) =>
        Graphs.AddRange(names.Select(name => (name, Enumerable.Empty<PlainEdge>())));

    /// <returns>The values that can be opened in turn.</returns>
    private async Task<List<int>> OpenLevelAsync(int[] frontier, PropertyChoice choice)
    {
        var found = await Task.WhenAll(
            choice.Directions.Select(direction => graph.ExpandAsync(frontier, StepOf(choice, direction)))
        );
        AddEmptyGraphs(frontier.Select(node => Terms[node]));
        var next = new List<int>();
        foreach (var (direction, links) in choice.Directions.Zip(found))
        {
            foreach (var (node, own) in frontier.Zip(links))
            {
                foreach (var property in own.GroupBy(link => link.Predicate, link => link.Node))
                {
                    next.AddRange(AddProperty(Terms[node], direction, property, choice.Offset));
                }
            }
        }

        return next;
    }

    private Step StepOf(PropertyChoice choice, Direction direction) =>
        choice.Predicates.Count > 0
            ? Step.Named(direction, choice.Predicates)
            : Step.Any(direction, Reach.All, graph.Excluded);

    private IEnumerable<int> AddProperty(
        Term node,
        Direction direction,
        IGrouping<int, int> values,
        int offset
    )
    {
        var predicate = Terms[values.Key];
        int[] page = [.. Terms.Sort(values).Skip(offset).Take(limit)];
        graph.Budget.CountNodes(page.Length);
        Pages.Add(new PropertyPage(node, predicate, direction, values.Count(), offset));
        Graphs.Add((node, page.Select(value => new PlainEdge(predicate, direction, Terms[value]))));

        // A class is shown, but opening it would bring in all its instances.
        var isFollowed = graph.Wildcard(direction).Follows(predicate.Value);
        return isFollowed ? page.Where(value => !Terms[value].IsLiteral) : [];
    }
}
