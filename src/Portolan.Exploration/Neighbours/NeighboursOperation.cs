using Portolan.Exploration.Labels;
using Portolan.Exploration.Names;
using Portolan.Exploration.Nesting;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Neighbours;

internal sealed class NeighboursOperation(NeighbourSettings settings) : IOperation
{
    private static readonly Parameter<PathExpression> Expression = ExpressionParser.Parameter(
        "expr",
        "A path expression. The nodes where it ends take the place of the seeds."
    );

    private static readonly Parameter<string> Predicate = Parameter.Predicate(
        "predicate",
        "Only this predicate."
    ) with
    {
        Repeats = true,
    };

    private static readonly Parameter<Direction> Way = new(
        "direction",
        "Only outgoing (+ or out) or incoming (- or in) links.",
        ParameterKind.Text,
        (text, _) => NestedView.ReadSign(text)
    );

    private static readonly Parameter<string> Text = Parameter.Text(
        "q",
        "Text that a neighbour or one of its labels must hold."
    );

    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "The most neighbours to list for each predicate. 0 gives only counts.",
        10
    );

    private static readonly Parameter<int> Offset = Parameter.WholeNumber(
        "offset",
        "How many neighbours of each predicate to pass over.",
        0
    );

    public string Name => "neighbours";

    public string Summary =>
        "The predicates that lead on from some nodes, each with the count and a page of its neighbours.";

    public IReadOnlyList<Parameter> Parameters =>
        [RegionOperation.Seed, Expression, Predicate, Way, Text, Limit, Offset];

    public string DefaultFormat => "json";

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        int[] seeds = [.. arguments.All(RegionOperation.Seed).Select(graph.Terms.Intern).Distinct()];
        var origins = await OriginsAsync(seeds, arguments, graph);
        var request = RequestOf(arguments);
        Direction[] directions = arguments.Has(Way) ? [arguments.Get(Way)] : Enum.GetValues<Direction>();

        graph.Budget.Stage = "neighbours";
        var finder = new NeighbourFinder(graph, origins, request, settings.Links);
        var groups = new List<NeighbourGroup>();
        await graph.Budget.AttemptAsync(async () =>
        {
            var found = await Task.WhenAll(directions.Select(finder.FindAsync));
            groups.AddRange(found.SelectMany(own => own));
            graph.Budget.CountNodes(groups.Sum(group => group.Page.Count));
        });

        var answer = new NeighboursAnswer(graph.Terms, groups) { AsOf = finder.AsOf };
        if (groups.Count == 0 && graph.Budget.Complete)
        {
            answer.AddNote(await ExplainAsync(seeds, request, new EmptyAnswer(graph, arguments)));
        }

        return answer;
    }

    private static async Task<int[]> OriginsAsync(int[] seeds, Arguments arguments, GraphView graph)
    {
        if (!arguments.Has(Expression))
        {
            return seeds;
        }

        var region = await new RegionWalker(graph).FindAsync(seeds, arguments.Get(Expression), Keep.Visited);
        return [.. region.Results];
    }

    private static NeighbourRequest RequestOf(Arguments arguments)
    {
        var text = arguments.Has(Text) ? arguments.Get(Text) : null;
        var scheme = LabelScheme.Configured(arguments.Settings);
        return new NeighbourRequest(
            arguments.All(Predicate),
            text,
            arguments.Get(Offset),
            arguments.Get(Limit)
        )
        {
            LabelPredicates = scheme.Direct,
        };
    }

    private static async Task<string> ExplainAsync(int[] seeds, NeighbourRequest request, EmptyAnswer empty)
    {
        var aboutSeeds = await empty.ExplainNodesAsync(seeds);
        var aboutPredicates = await empty.ExplainUnusedAsync(
            [.. request.Predicates.Select(Term.Iri)],
            TermRole.Predicate
        );
        var plainly = request.Text is null ? "There is no such neighbour." : "No neighbour holds that text.";
        return EmptyAnswer.Join(aboutSeeds, aboutPredicates) ?? plainly;
    }
}
