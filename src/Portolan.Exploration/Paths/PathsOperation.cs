using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

internal sealed class PathsOperation : IOperation
{
    private const int DeepSearch = 100;

    public static Parameter<int> MaxLength => PathParameters.MaxLength;

    public string Name => "paths";

    public string Summary => "The best, shortest or cheapest paths between nodes.";

    public IReadOnlyList<Parameter> Parameters => PathParameters.All;

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var parameters = new PathParameters(arguments, graph);
        var request = parameters.ReadRequest();
        var rankings = parameters.ReadRankings();
        var result =
            request.Mode == PathMode.Cheapest
                ? await new CheapestSearch(graph, request).FindAsync()
                : await new PathFinder(graph, request, rankings).FindAsync();

        var answer = new PathsAnswer(result.Paths, request, graph.Terms)
        {
            Total = result.Total,
            Report = rankings.Words?.Report(),
            Statistics = rankings.Statistics?.Origin,
        };
        rankings.Counts?.Mark(answer);
        if (request.Limit > 0 && graph.Budget.Complete)
        {
            answer.AddNote(
                await ExplainAsync(request, result, parameters, new EmptyAnswer(graph, arguments))
            );
        }

        return answer;
    }

    /// <summary>Names a start or end that is not in the data, or else says why there is no path.</summary>
    private static async Task<string?> ExplainAsync(
        PathRequest request,
        PathResult result,
        PathParameters parameters,
        EmptyAnswer empty
    )
    {
        int[] ends = [.. request.Starts.Union(request.KnownEnds ?? request.Starts)];
        var joined = result.Paths.SelectMany(path => new[] { path.Nodes[0], path.Nodes[^1] });
        var aboutEnds = await empty.ExplainNodesAsync(ends.Except(joined));
        if (aboutEnds is not null || result.Paths.Length > 0)
        {
            return aboutEnds;
        }

        if (request.Ends is ListedEnds && ends.Length == 1)
        {
            return "There is no path from a node to itself, since a path repeats no node. cycles=true finds the ways back to it.";
        }

        var cause = await empty.ExplainExpressionAsync(parameters.Expression, ends);
        return EmptyAnswer.Join(ExplainLength(request), cause);
    }

    private static string ExplainLength(PathRequest request)
    {
        if (request.MaxLength == PathRequest.AnyLength)
        {
            return "There is no such path, of any length.";
        }

        var searched = $"There is no such path of up to {request.MaxLength} edges.";
        var further = $"max-length={Math.Clamp(10L * request.MaxLength, DeepSearch, int.MaxValue)}";
        return request.Mode == PathMode.All
            ? $"{searched} To search further, use mode=shortest with a greater max-length, such as {further}."
            : $"{searched} To search further, use a greater max-length, such as {further}.";
    }
}
