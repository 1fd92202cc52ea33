using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

internal sealed class RegionOperation : IOperation
{
    public static Parameter<Term> Seed { get; } =
        Parameter.Term("seed", "A node to start from.") with
        {
            Required = true,
            Repeats = true,
        };

    public static Parameter<PathExpression> Expression { get; } =
        ExpressionParser.Parameter("expr", "The path expression to follow, such as dbo:influenced{1,3}.") with
        {
            Required = true,
        };

    public static Parameter<Keep> Kept { get; } =
        Parameter.Choice<Keep>(
            "keep",
            "Every triple traversed, or only those on a way to a result.",
            Keep.Visited
        );

    public string Name => "region";

    public string Summary => "The subgraph that lies along a path expression.";

    public IReadOnlyList<Parameter> Parameters => [Seed, Expression, Kept];

    /// <summary>The region that the arguments specify.</summary>
    public static Task<Region> FindAsync(Arguments arguments, GraphView graph) =>
        new RegionWalker(graph).FindAsync(
            [.. arguments.All(Seed).Select(graph.Terms.Intern)],
            arguments.Get(Expression),
            arguments.Get(Kept)
        );

    /// <summary>Reads an expression that is not a parameter's value, and resolves the names in it.</summary>
    public static async Task<PathExpression> ReadExpressionAsync(
        string text,
        ExplorationSettings settings,
        GraphView graph
    )
    {
        if (!text.Contains('`', StringComparison.Ordinal))
        {
            return ExpressionParser.Parse(text, settings);
        }

        KeyValuePair<string, string>[] given =
        [
            new(Seed.Name, $"<{Pt.Namespace}any>"),
            new(Expression.Name, text),
        ];
        var arguments = new Arguments(new RegionOperation(), given, settings);
        await new TermResolver(graph, arguments).ResolveAsync();
        return arguments.Get(Expression);
    }

    /// <summary>Why a seed or a predicate leads nowhere, or the region has no results. Null where nothing is amiss.</summary>
    public static async Task<string?> ExplainAsync(Region region, Arguments arguments, GraphView graph)
    {
        if (!graph.Budget.Complete || arguments.Settings.IsWithinQuery)
        {
            return null;
        }

        var expression = arguments.Get(Expression);
        var deadEnds = region.Seeds.ToHashSet();
        var unfollowed = new ExpressionTerms(expression, withTests: false)
            .Predicates.Select(graph.Terms.Intern)
            .ToHashSet();
        var followed = region.Followed ?? region.Traversals;
        foreach (var traversal in followed.TakeWhile(_ => deadEnds.Count + unfollowed.Count > 0))
        {
            deadEnds.Remove(traversal.Origin);
            unfollowed.Remove(traversal.Link.Predicate);
        }

        var empty = new EmptyAnswer(graph, arguments);
        var aboutSeeds = await empty.ExplainNodesAsync(deadEnds);
        if (followed.Any() && region.Results.Count > 0)
        {
            Term[] predicates = [.. unfollowed.Select(predicate => graph.Terms[predicate])];
            return EmptyAnswer.Join(
                aboutSeeds,
                await empty.ExplainUnusedAsync(predicates, TermRole.Predicate)
            );
        }

        var aboutExpression = await empty.ExplainExpressionAsync(expression, region.Seeds);
        return EmptyAnswer.Join(aboutSeeds, aboutExpression)
            ?? "The expression leads from the seeds to nothing.";
    }

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var region = await FindAsync(arguments, graph);
        var nodes = region.SortedNodes();
        return new Answer("Region", graph.Terms)
        {
            Nodes = nodes,
            Edges = EdgeOrder.Sort(
                [.. region.Traversals.Select(traversal => traversal.Triple)],
                nodes,
                graph.Terms
            ),
            Seeds = region.Seeds,
            Results = region.Results,
            Note = await ExplainAsync(region, arguments, graph),
        };
    }
}
