using Portolan.Exploration.Operations;
using Portolan.Exploration.Paths;
using Portolan.Graphs;

namespace Portolan.Exploration.Associations;

internal sealed class AssociationsOperation : IOperation
{
    private const int LargestBudget = 2_000;

    private static readonly Parameter<Term> Node = Parameter.Term("node", "A node to connect.") with
    {
        Required = true,
        Repeats = true,
    };

    private static readonly Parameter<Term> With = Parameter.Term(
        "with",
        "Connect each node to these, and not to each other."
    ) with
    {
        Repeats = true,
    };

    private static readonly Parameter<int> Edges = Parameter.WholeNumber(
        "budget",
        $"The most edges in all paths together, up to {LargestBudget}.",
        20
    );

    private static readonly Parameter<Information> Rank = Parameter.Choice<Information>(
        "rank",
        "Score an edge by -p log p, as in the paper, or by -log p.",
        Information.Entropy
    );

    public string Name => "associations";

    public string Summary => "The most informative connections among some nodes, within a budget of edges.";

    public IReadOnlyList<Parameter> Parameters => [Node, With, Edges, PathsOperation.MaxLength, Rank];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var budget =
            arguments.Get(Edges) <= LargestBudget
                ? arguments.Get(Edges)
                : throw new PortolanException(Fault.BadRequest, $"budget: Expected at most {LargestBudget}.")
                {
                    Parameter = Edges.Name,
                };
        HashSet<int> starts = [.. arguments.All(Node).Select(graph.Terms.Intern)];
        var ends = arguments.Has(With) ? [.. arguments.All(With).Select(graph.Terms.Intern)] : starts;
        var finder = new AssociationFinder(
            graph,
            starts,
            ends,
            Math.Min(budget, arguments.Get(PathsOperation.MaxLength))
        );
        var chosen = Knapsack.Choose(
            await finder.CandidatesAsync(arguments.Get(Rank), budget),
            path => path.Length,
            path => path.Score,
            budget
        );
        return new AssociationsAnswer(
            chosen,
            graph.Terms,
            arguments.Settings.Prefixes,
            finder.Statistics?.Origin
        )
        {
            Seeds = starts.Union(ends).ToHashSet(),
            Note =
                starts.Union(ends).Count() < 2 ? "There are not yet two nodes to connect."
                : chosen.Count == 0 ? "No path within max-length and the budget connects these nodes."
                : finder.Statistics?.IsOfSource == false
                    ? "The source could not count its predicates, so scores rest on the explored subgraph."
                : null,
        };
    }
}
