using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Around;

internal sealed class AroundOperation : IOperation
{
    private static readonly Parameter<int> Radius = Parameter.WholeNumber(
        "radius",
        "The most edges from the seed.",
        1
    );
    private static readonly Parameter<bool> Literals = Parameter.Flag(
        "literals",
        "Add the literals of the nodes."
    );
    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "With terms, how many matches to keep.",
        25
    );

    private static readonly Parameter<double> Beta = Parameter.Number(
        "beta",
        "With terms, how strongly the search follows matches. 0 is breadth first.",
        Interest.DefaultBeta
    );

    public string Name => "around";

    public string Summary => "The neighbourhood of a node, or the part of it that matches some terms.";

    public IReadOnlyList<Parameter> Parameters =>
        [RegionOperation.Seed, Radius, Literals, SearchTerms.Parameter, Beta, Limit];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        HashSet<int> seeds = [.. arguments.All(RegionOperation.Seed).Select(graph.Terms.Intern)];
        var words = SearchTerms.Of(arguments) is { } terms ? new NodeWords(graph, terms) : null;
        var search = new Neighbourhood(graph, words, arguments.Get(Beta));
        await graph.Budget.AttemptAsync(() => search.ExploreAsync(seeds, arguments.Get(Radius)));

        var nodes = words is null
            ? [.. search.Distances.Keys]
            : InterestingGraph.Prune(search, words, graph.Terms, arguments.Get(Limit));
        var edges = search
            .Triples.Where(edge => nodes.Contains(edge.Subject) && nodes.Contains(edge.Target))
            .ToList();
        if (arguments.Get(Literals))
        {
            int[] owners = [.. nodes];
            await graph.Budget.AttemptAsync(async () =>
                edges.AddRange(
                    owners
                        .Zip(
                            await graph.ExpandAsync(
                                owners,
                                Step.Any(Direction.Out, Reach.Literals, graph.Excluded)
                            )
                        )
                        .SelectMany(
                            owner => owner.Second,
                            (owner, link) => link.From(owner.First, Direction.Out)
                        )
                )
            );
        }

        return new AroundAnswer(graph.Terms, words?.Report())
        {
            Nodes = graph.Terms.Sort(nodes.Concat(edges.Select(edge => edge.Target))),
            Edges = Answer.SortEdges(edges, graph.Terms),
            Seeds = seeds,
            Results = words is null ? nodes : [.. nodes.Where(node => words[node].Length > 0).Except(seeds)],
            Scores = words is null ? [] : nodes.ToDictionary(node => node, search.ScoreOf),
            Note =
                nodes.Count > seeds.Count || !graph.Budget.Complete ? null
                : search.Triples.Count > 0 ? "No node within the radius matches the terms."
                : await new Names.EmptyAnswer(graph, arguments).ExplainNodesAsync(seeds),
        };
    }

    private sealed class AroundAnswer(TermTable terms, TermReport? report) : Answer("Around", terms)
    {
        public override void WriteMembers(Utf8JsonWriter json) => report?.WriteMembers(json);

        public override void WriteNodeMembers(Utf8JsonWriter json, int node) =>
            report?.WriteNodeMembers(json, node);

        protected internal override IEnumerable<Statement> Description(Term answer) =>
            report?.Description(answer) ?? [];
    }
}
