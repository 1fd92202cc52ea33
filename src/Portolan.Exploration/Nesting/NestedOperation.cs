using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

internal sealed class NestedOperation : IOperation
{
    private static readonly Parameter<int> Depth = Parameter.WholeNumber(
        "depth",
        "How many levels of resources to open.",
        1,
        minimum: 1
    );

    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "The most values of each property. 0 gives only counts.",
        100
    );

    private static readonly Parameter<int> Offset = Parameter.WholeNumber(
        "offset",
        "How many values of each of the seed's properties to pass over.",
        0
    );

    private static readonly Parameter<string> Predicate = Parameter.Iri(
        "predicate",
        "Only this property of the seed."
    ) with
    {
        Repeats = true,
    };

    private static readonly Parameter<Direction> Way = new(
        "direction",
        "Only the seed's outgoing (+ or out) or incoming (- or in) properties.",
        ParameterKind.Text,
        (text, _) => NestedView.ReadSign(text)
    );

    public string Name => "nested";

    public string Summary =>
        "A resource with its outgoing and incoming properties, whose values open in turn.";

    public IReadOnlyList<Parameter> Parameters =>
        [RegionOperation.Seed, Depth, Limit, Offset, Predicate, Way];

    public string DefaultFormat => "json";

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var (terms, seeds) = (graph.Terms, arguments.All(RegionOperation.Seed));
        if (seeds.Any(seed => seed.IsLiteral))
        {
            throw PortolanException.BadRequest("seed: A literal has no properties.");
        }

        graph.Budget.Stage = "nested";
        var (graphs, pages) = (
            seeds.Select(seed => (seed, Enumerable.Empty<PlainEdge>())).ToList(),
            new List<PropertyPage>()
        );
        HashSet<int> opened = [.. seeds.Select(terms.Intern)];
        await graph.Budget.AttemptAsync(async () =>
        {
            int[] frontier = [.. opened];
            for (var level = 0; level < arguments.Get(Depth) && frontier.Length > 0; level++)
            {
                frontier = [.. (await OpenAsync(frontier, isSeed: level == 0)).Where(opened.Add)];
            }
        });
        return new NestedAnswer(new NestedView(new Graphset(graphs), seeds) { Pages = pages }, terms)
        {
            Note =
                pages.Count == 0 && graph.Budget.Complete ? await Absence.ExplainAsync(graph, opened) : null,
        };

        async Task<List<int>> OpenAsync(int[] frontier, bool isSeed)
        {
            var directions =
                isSeed && arguments.Has(Way) ? [arguments.Get(Way)] : Enum.GetValues<Direction>();
            var found = await Task.WhenAll(
                directions.Select(direction =>
                    graph.ExpandAsync(
                        frontier,
                        isSeed && arguments.Has(Predicate)
                            ? Step.Named(direction, arguments.All(Predicate))
                            : Step.Any(direction, Reach.All, graph.Excluded)
                    )
                )
            );
            var (offset, next) = (isSeed ? arguments.Get(Offset) : 0, new List<int>());
            graphs.AddRange(frontier.Select(node => (terms[node], Enumerable.Empty<PlainEdge>())));
            foreach (
                var (direction, node, values) in from side in directions.Zip(found)
                from own in frontier.Zip(side.Second)
                from property in own.Second.GroupBy(link => link.Predicate, link => link.Node)
                select (side.First, terms[own.First], property)
            )
            {
                int[] page = [.. terms.Sort(values).Skip(offset).Take(arguments.Get(Limit))];
                graph.Budget.CountNodes(page.Length);
                pages.Add(new PropertyPage(node, terms[values.Key], direction, values.Count(), offset));
                graphs.Add(
                    (node, page.Select(value => new PlainEdge(terms[values.Key], direction, terms[value])))
                );

                // A class is shown, but opening it would bring in all its instances.
                next.AddRange(
                    graph.Wildcard(direction).Follows(terms[values.Key].Value)
                        ? page.Where(value => !terms[value].IsLiteral)
                        : []
                );
            }

            return next;
        }
    }
}
