using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

internal sealed class PathsOperation : IOperation
{
    private static readonly Parameter<Term> From = Parameter.Term("from", "Where the paths start.") with
    {
        Required = true,
    };
    private static readonly Parameter<Term> To = Parameter.Term("to", "Where the paths end.") with
    {
        Required = true,
    };

    private static readonly Parameter<int> MinLength = Parameter.WholeNumber(
        "min-length",
        "The fewest edges in a path.",
        1,
        minimum: 1
    );

    private static readonly Parameter<PathMode> Mode = Parameter.Choice<PathMode>(
        "mode",
        "All paths, or only the shortest.",
        PathMode.All
    );

    private static readonly Parameter<Heading> Way = Parameter.Choice<Heading>(
        "direction",
        "The way that edges may be followed.",
        Heading.Any
    );

    private static readonly Parameter<int> Turns = Parameter.WholeNumber(
        "turns",
        "The most changes of direction. Without it, any number."
    );

    private static readonly Parameter<PathExpression> Via = ExpressionParser.Parameter(
        "via",
        "An expression that the path must match."
    );

    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "How many of the best paths to return.",
        10
    );
    private static readonly Parameter<bool> Count = Parameter.Flag("count", "Give the exact total of paths.");

    private static readonly Parameter<Rank> Order = Parameter.Choice<Rank>(
        "rank",
        "What makes a path good: length, or weighted if there are terms."
    );

    private enum PathMode
    {
        All,
        Shortest,
    }

    private enum Heading
    {
        Any,
        Out,
        In,
    }

    public static Parameter<int> MaxLength { get; } =
        Parameter.WholeNumber("max-length", "The most edges in a path.", 3, minimum: 1);

    public string Name => "paths";

    public string Summary => "The best paths between two nodes.";

    public IReadOnlyList<Parameter> Parameters =>
        [From, To, MaxLength, MinLength, Mode, Way, Turns, Via, Limit, Count, SearchTerms.Parameter, Order];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var rank = arguments.GetOr(Order, SearchTerms.Of(arguments) is null ? Rank.Length : Rank.Weighted);
        var terms = SearchTerms.Of(arguments, keepStopWords: rank == Rank.Overlap);
        var request = RequestOf(arguments, graph) with { IsByLength = rank == Rank.Length && terms is null };
        if (terms is null && rank is Rank.Overlap or Rank.Weighted)
        {
            throw PortolanException.BadRequest($"rank={Parameter.Spell(rank)} needs terms.");
        }

        var finder = new PathFinder(graph, request);
        var rankings = new Rankings(graph, finder, terms is null ? null : new NodeWords(graph, terms));
        var paths = await finder.FindAsync(corridor => rankings.PrepareAsync(rank, corridor));
        FoundPath[] found =
        [
            .. paths.Select(path => new FoundPath(path.Nodes, path.Score, finder.Steps(path.Nodes))),
        ];
        var isEmpty = paths.Length == 0 && request.Limit > 0 && graph.Budget.Complete;
        var answer = new PathsAnswer(found, request, graph.Terms)
        {
            Total = finder.Total,
            Report = rankings.Words?.Report(),
            Statistics = rankings.Statistics?.Origin,
            Note = isEmpty ? await ExplainAsync(request, arguments, graph) : null,
        };
        rankings.Counts?.Mark(answer);
        return answer;
    }

    private static PathRequest RequestOf(Arguments arguments, GraphView graph)
    {
        Direction? only = arguments.Get(Way) switch
        {
            Heading.Out => Direction.Out,
            Heading.In => Direction.In,
            _ => null,
        };
        var rule = PathRule.Of(
            graph,
            arguments.Has(Via) ? arguments.Get(Via) : null,
            only,
            arguments.Has(Turns) ? arguments.Get(Turns) : null
        );
        if (arguments.Get(MinLength) > arguments.Get(MaxLength))
        {
            throw PortolanException.BadRequest(
                $"min-length is more than max-length, which is {arguments.Get(MaxLength)}."
            );
        }

        var from = graph.Terms.Intern(arguments.Get(From));
        var to = graph.Terms.Intern(arguments.Get(To));
        return new PathRequest(from, to, rule)
        {
            MinLength = arguments.Get(MinLength),
            MaxLength = arguments.Get(MaxLength),
            Limit = arguments.Get(Limit),
            OnlyShortest = arguments.Get(Mode) == PathMode.Shortest,
            Counts = arguments.Get(Count),
        };
    }

    private static async Task<string?> ExplainAsync(PathRequest request, Arguments arguments, GraphView graph)
    {
        int[] ends = [request.From, request.To];
        var empty = new EmptyAnswer(graph, arguments);
        if (await empty.ExplainNodesAsync(ends) is { } aboutEnds)
        {
            return aboutEnds;
        }

        if (request.From == request.To)
        {
            return "There is no path from a node to itself, since a path repeats no node.";
        }

        var cause = await empty.ExplainExpressionAsync(arguments.GetOr(Via, new WildcardPath()), ends);
        return EmptyAnswer.Join($"There is no such path of up to {request.MaxLength} edges.", cause);
    }
}
