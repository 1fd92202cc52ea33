using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

internal sealed class MapOperation(MapSettings settings) : IOperation
{
    private static readonly Parameter<Term> Node = Parameter.Term(
        "node",
        "A further node of the region to keep."
    ) with
    {
        Repeats = true,
    };

    private static readonly Parameter<bool> Results = Parameter.Flag(
        "results",
        "Keep the nodes where the expression ends.",
        true
    );

    private static readonly Parameter<double> K = Parameter.Number(
        "k",
        "Also keep each node whose measure is at least this."
    );

    private static readonly Parameter<int> Top = Parameter.WholeNumber(
        "top",
        "Pick the k that this many nodes reach.",
        minimum: 1
    );

    private static readonly Parameter<Measure> By = Parameter.Choice<Measure>(
        "by",
        "The measure for k and top.",
        Measure.Degree
    );

    public static Parameter<bool> Describe { get; } =
        Parameter.Flag(
            "describe",
            "Give each edge its shortest length, and an expression for the routes that it stands for."
        );

    public string Name => "map";

    public string Summary =>
        "The good map of a region: which of its seeds and results lead to which, past no other.";

    public IReadOnlyList<Parameter> Parameters =>
        [
            RegionOperation.Seed,
            RegionOperation.Expression,
            RegionOperation.Kept,
            Node,
            Results,
            K,
            Top,
            By,
            Describe,
        ];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph) =>
        await DrawAsync(arguments, graph);

    public async Task<MapAnswer> DrawAsync(Arguments arguments, GraphView graph)
    {
        if (arguments.Has(K) && arguments.Has(Top))
        {
            throw PortolanException.BadRequest("Give k or top, not both: top picks a k.");
        }

        var region = await RegionOperation.FindAsync(arguments, graph);
        var navigation = NavigationGraph.Of(region);
        var added = arguments.All(Node).Select(graph.Terms.Intern).ToList();
        var zoom = ZoomOf(navigation, arguments, graph.Budget);
        HashSet<int> kept = [.. region.Seeds, .. added.Where(navigation.Contains), .. zoom?.Kept ?? []];
        if (arguments.Get(Results))
        {
            kept.UnionWith(region.Results);
        }

        var map = navigation.MapOver(kept, settings, graph.Budget);
        var describer = arguments.Get(Describe)
            ? new RouteDescriber([region], navigation, arguments.Settings.PrintedPrefixes, settings)
            : null;
        var answer = new MapAnswer(map, [RegionSpecification.Of(arguments)], graph.Terms)
        {
            Seeds = region.Seeds,
            Results = region.Results.Where(kept.Contains).ToHashSet(),
            Region = region,
            RegionNodes = navigation.Nodes.Count,
            Zoom = zoom,
            Routes = describer?.Describe(map, graph.Budget),
            Note = await RegionOperation.ExplainAsync(region, arguments, graph),
        };
        if (added.FindAll(node => !navigation.Contains(node)) is [_, ..] outside)
        {
            var names = string.Join(", ", outside.Select(node => graph.Terms[node]));
            answer.AddNote($"Not in the region, and so not on the map: {names}.");
            answer.AddNote(await new EmptyAnswer(graph, arguments).ExplainNodesAsync(outside));
        }

        return answer;
    }

    /// <returns>Null if the request has neither <c>k</c> nor <c>top</c>.</returns>
    private static Zoom? ZoomOf(NavigationGraph region, Arguments arguments, Budget budget)
    {
        if (!arguments.Has(K) && !arguments.Has(Top))
        {
            return null;
        }

        var measures = Centrality.Of(region.Adjacency, arguments.Get(By), budget.Token);
        var k = arguments.Has(K)
            ? arguments.Get(K)
            : measures.OrderDescending().Take(arguments.Get(Top)).LastOrDefault();
        return new Zoom(k, region.Nodes.Zip(measures).ToDictionary());
    }
}
