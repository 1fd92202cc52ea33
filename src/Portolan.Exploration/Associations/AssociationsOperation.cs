using Portolan.Exploration.Names;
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
        var budget = arguments.Get(Edges);
        if (budget > LargestBudget)
        {
            throw new PortolanException(Fault.BadRequest, $"budget: Expected at most {LargestBudget}.")
            {
                Parameter = Edges.Name,
            };
        }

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
        var seeds = starts.Union(ends).ToHashSet();
        var answer = new AssociationsAnswer(
            chosen,
            graph.Terms,
            arguments.Settings.PrintedPrefixes,
            finder.Statistics?.Origin
        )
        {
            Seeds = seeds,
        };
        finder.Counts?.Mark(answer);
        var empty = new EmptyAnswer(graph, arguments);
        var aboutSeeds = await empty.ExplainNodesAsync(seeds.Except(answer.Nodes));
        answer.AddNote(aboutSeeds);
        if (seeds.Count < 2)
        {
            answer.AddNote("There are not yet two nodes to connect.");
        }
        else if (chosen.Count == 0)
        {
            answer.AddNote("No path within max-length and the budget connects these nodes.");
            answer.AddNote(aboutSeeds is null ? await empty.ExplainSkippedAsync(seeds) : null);
        }
        else if (finder.Statistics?.IsOfSource == false)
        {
            answer.AddNote(
                "The source could not count its predicates, so scores rest on the explored subgraph."
            );
        }

        return answer;
    }
}
