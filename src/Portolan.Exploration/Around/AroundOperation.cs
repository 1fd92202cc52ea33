using System.Text.Json;
using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Around;

internal sealed class AroundOperation(AroundSettings settings) : IOperation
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
        var search = new Neighbourhood(graph, words, arguments.Get(Beta), arguments.Get(Radius));
        var distant = words is null
            ? null
            : new DistantMatches(graph, search, words, settings, arguments.Get(Limit));
        string? aboutHubs = null;
        await graph.Budget.AttemptAsync(async () =>
        {
            var mayCloseHubs = distant is not null && await graph.IdentifyAsync() != Engine.LinkedData;
            await search.ExploreAsync(seeds, mayCloseHubs ? settings.Links : null);
            if (search.Closed.Count > 0)
            {
                aboutHubs = await distant!.FindAsync(arguments.Settings);
            }
        });

        var nodes = words is null
            ? [.. search.Distances.Keys]
            : InterestingGraph.Prune(search, words, graph.Terms, arguments.Get(Limit));
        var edges = search.Triples.FindAll(edge =>
            nodes.Contains(edge.Subject) && nodes.Contains(edge.Target)
        );
        if (arguments.Get(Literals))
        {
            await graph.Budget.AttemptAsync(async () =>
                edges.AddRange(await AttributesAsync(graph, [.. nodes]))
            );
        }

        return new AroundAnswer(graph.Terms, words?.Report())
        {
            Nodes = graph.Terms.Sort(nodes.Concat(edges.Select(edge => edge.Target))),
            Edges = Answer.SortEdges(edges, graph.Terms),
            Seeds = seeds,
            Results = words is null ? nodes : [.. nodes.Where(node => words[node].Length > 0).Except(seeds)],
            Scores = words is null ? [] : nodes.ToDictionary(node => node, search.ScoreOf),
            AsOf = distant?.AsOf,
            Note = EmptyAnswer.Join(await ExplainAsync(search, seeds, nodes, arguments, graph), aboutHubs),
        };
    }

    private static async Task<IEnumerable<Triple>> AttributesAsync(GraphView graph, int[] nodes)
    {
        var links = await graph.ExpandAsync(nodes, Step.Any(Direction.Out, Reach.Literals, graph.Excluded));
        return nodes
            .Zip(links)
            .SelectMany(own => own.Second, (own, link) => link.From(own.First, Direction.Out));
    }

    private static async Task<string?> ExplainAsync(
        Neighbourhood search,
        HashSet<int> seeds,
        HashSet<int> kept,
        Arguments arguments,
        GraphView graph
    )
    {
        if (!graph.Budget.Complete)
        {
            return null;
        }

        var linked = search.Triples.SelectMany(edge => new[] { edge.Subject, edge.Target });
        var alone = seeds.ToHashSet();
        alone.ExceptWith(linked);
        var empty = new EmptyAnswer(graph, arguments);
        var aboutSeeds = await empty.ExplainNodesAsync(alone);
        if (kept.Count > seeds.Count || search.Radius == 0 || arguments.Get(Limit) == 0)
        {
            return aboutSeeds;
        }

        if (search.Distances.Count > seeds.Count || search.Closed.Count > 0)
        {
            return EmptyAnswer.Join(aboutSeeds, "No node within the radius matches the terms.");
        }

        if (aboutSeeds is not null || alone.Count < seeds.Count)
        {
            return aboutSeeds;
        }

        return await empty.ExplainSkippedAsync(seeds) ?? "No link leads to another resource.";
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
