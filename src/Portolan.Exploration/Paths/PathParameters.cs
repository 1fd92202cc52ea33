using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>The parameters of <c>/paths</c>, and the request that they make together.</summary>
internal sealed class PathParameters(Arguments arguments, GraphView graph)
{
    public static readonly Parameter<int> MaxLength = Parameter.WholeNumber(
        "max-length",
        "The most edges in a path.",
        3,
        minimum: 1
    );

    private static readonly Parameter<Term> From = Parameter.Term("from", "Where the paths start.") with
    {
        Required = true,
        Repeats = true,
    };

    private static readonly Parameter<Term> To = Parameter.Term("to", "Where the paths end.") with
    {
        Repeats = true,
    };

    private static readonly Parameter<NodeTest> Until = ExpressionParser.TestParameter(
        "until",
        "In place of to, a test that the last node must pass, such as: a dbo:Economist"
    );

    private static readonly Parameter<bool> Cyclic = Parameter.Flag(
        "cycles",
        "In place of to, find the paths from each start back to itself."
    );

    private static readonly Parameter<int> MinLength = Parameter.WholeNumber(
        "min-length",
        "The fewest edges in a path.",
        1,
        minimum: 1
    );

    private static readonly Parameter<PathMode> Mode = Parameter.Choice<PathMode>(
        "mode",
        "All paths, the shortest of each pair, or the cheapest by the ?weight of step.",
        PathMode.All
    );

    private static readonly Parameter<Heading> Way = Parameter.Choice<Heading>(
        "direction",
        "The way that edges may be followed. With step, the default is out.",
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

    private static readonly Parameter<PatternPath> StepPattern = ExpressionParser.PatternParameter(
        "step",
        "What counts as an edge: a SPARQL group that leads from ?from to ?to, and may bind ?predicate and ?weight."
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

    private enum Heading
    {
        Any,
        Out,
        In,
    }

    public static IReadOnlyList<Parameter> All { get; } =
    [
        From,
        To,
        Until,
        Cyclic,
        MaxLength with
        {
            Description = "The most edges in a path. With mode=cheapest, the default is no limit.",
        },
        MinLength,
        Mode,
        Way,
        Turns,
        Via,
        StepPattern,
        Limit,
        Count,
        SearchTerms.Parameter,
        Order,
    ];

    /// <summary>What the paths are made of, and what they must end at, for the note of an empty answer.</summary>
    public PathExpression Expression
    {
        get
        {
            var steps = Walks ?? new WildcardPath();
            return arguments.Has(Until) ? new TestedPath(steps, arguments.Get(Until)) : steps;
        }
    }

    private bool HasTerms => SearchTerms.Of(arguments) is not null;

    private Rank Rank => arguments.GetOr(Order, HasTerms ? Rank.Weighted : Rank.Length);

    private PathExpression? Walks
    {
        get
        {
            if (arguments.Has(StepPattern))
            {
                return PathRule.AnyWalkOf(arguments.Get(StepPattern));
            }

            return arguments.Has(Via) ? arguments.Get(Via) : null;
        }
    }

    /// <exception cref="PortolanException">The arguments contradict each other.</exception>
    public PathRequest ReadRequest()
    {
        var starts = NodesOf(From);
        var mode = arguments.Get(Mode);
        var hasLengthLimit = mode != PathMode.Cheapest || IsGiven(MaxLength);
        var request = new PathRequest(starts, ReadEnds(starts), ReadRule())
        {
            Mode = mode,
            MinLength = arguments.Get(MinLength),
            MaxLength = hasLengthLimit ? arguments.Get(MaxLength) : PathRequest.AnyLength,
            Limit = arguments.Get(Limit),
            Counts = arguments.Get(Count),
            IsByLength = Rank == Rank.Length && !HasTerms,
        };
        if (request.MinLength > request.MaxLength)
        {
            throw PortolanException.BadRequest(
                $"min-length is more than max-length, which is {request.MaxLength}."
            );
        }

        if (mode == PathMode.Cheapest)
        {
            CheckCheapest(request);
        }

        return request;
    }

    public Rankings ReadRankings()
    {
        var terms = SearchTerms.Of(arguments, keepStopWords: Rank == Rank.Overlap);
        if (terms is null && Rank is Rank.Overlap or Rank.Weighted)
        {
            throw PortolanException.BadRequest($"rank={Parameter.Spell(Rank)} needs terms.");
        }

        return new Rankings(graph, Rank, terms is null ? null : new NodeWords(graph, terms));
    }

    private static void CheckCheapest(PathRequest request)
    {
        if (!request.Rule.Patterns.Any(pattern => pattern.HasWeight))
        {
            throw PortolanException.BadRequest(
                "mode=cheapest needs a step that binds ?weight, such as "
                    + "step={ ?road ex:from ?from ; ex:to ?to ; ex:km ?weight }."
            );
        }

        if (request.Counts || !request.IsByLength)
        {
            throw PortolanException.BadRequest(
                "mode=cheapest orders paths by their cost, and takes no count, rank or terms."
            );
        }
    }

    private bool IsGiven(Parameter parameter) => arguments.Given.Any(pair => pair.Key == parameter.Name);

    private HashSet<int> NodesOf(Parameter<Term> parameter) =>
        [.. arguments.All(parameter).Select(graph.Terms.Intern)];

    private PathEnds ReadEnds(HashSet<int> starts)
    {
        var listed = NodesOf(To);
        var isListed = listed.Count > 0;
        return (isListed, arguments.Has(Until), arguments.Get(Cyclic)) switch
        {
            (true, false, false) => new ListedEnds(listed),
            (false, true, false) => new TestedEnds(arguments.Get(Until)),
            (_, false, true) when !isListed || listed.SetEquals(starts) => new Cycles(),
            (false, false, false) => throw new PortolanException(
                Fault.BadRequest,
                "to: It is required, unless until or cycles=true says where the paths end."
            )
            {
                Parameter = To.Name,
            },
            _ => throw PortolanException.BadRequest("Give only one of to, until and cycles=true."),
        };
    }

    private PathRule ReadRule()
    {
        if (arguments.Has(StepPattern) && arguments.Has(Via))
        {
            throw PortolanException.BadRequest(
                "Give step or via, not both. A pattern can stand in via too: { … }+"
            );
        }

        var heading = arguments.Has(StepPattern) && !IsGiven(Way) ? Heading.Out : arguments.Get(Way);
        Direction? only = heading switch
        {
            Heading.Out => Direction.Out,
            Heading.In => Direction.In,
            _ => null,
        };
        return PathRule.Of(graph, Walks, only, arguments.Has(Turns) ? arguments.Get(Turns) : null);
    }
}
