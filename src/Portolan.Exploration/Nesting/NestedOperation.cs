using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

internal sealed class NestedOperation : IOperation
{
    private static readonly Parameter<int> Depth = Parameter.WholeNumber(
        "depth",
        "How many levels of resources to open.",
        1,
        minimum: 1
    );

    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "The most values of each property. 0 gives only counts.",
        100
    );

    private static readonly Parameter<int> Offset = Parameter.WholeNumber(
        "offset",
        "How many values of each of the seed's properties to pass over.",
        0
    );

    private static readonly Parameter<string> Predicate = Parameter.Predicate(
        "predicate",
        "Only this property of the seed."
    ) with
    {
        Repeats = true,
    };

    private static readonly Parameter<Direction> OnlyDirection = new(
        "direction",
        "Only the seed's outgoing (+ or out) or incoming (- or in) properties.",
        ParameterKind.Text,
        (text, _) => NestedView.ReadSign(text)
    );

    public string Name => "nested";

    public string Summary =>
        "A resource with its outgoing and incoming properties, whose values open in turn.";

    public IReadOnlyList<Parameter> Parameters =>
        [RegionOperation.Seed, Depth, Limit, Offset, Predicate, OnlyDirection];

    public string DefaultFormat => "json";

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var terms = graph.Terms;
        var seeds = arguments.All(RegionOperation.Seed);
        if (seeds.Any(seed => seed.IsLiteral))
        {
            throw PortolanException.BadRequest("seed: A literal has no properties.");
        }

        graph.Budget.Stage = "nested";
        var opener = new ResourceOpener(graph, arguments.Get(Limit));
        var ofSeeds = new PropertyChoice(
            arguments.Has(OnlyDirection) ? [arguments.Get(OnlyDirection)] : Enum.GetValues<Direction>(),
            arguments.All(Predicate),
            arguments.Get(Offset)
        );
        await graph.Budget.AttemptAsync(() => opener.OpenAsync(seeds, ofSeeds, arguments.Get(Depth)));
        var view = new NestedView(new Graphset(opener.Graphs), seeds) { Pages = opener.Pages };
        return new NestedAnswer(view, terms) { Note = await ExplainAsync(opener.Pages, arguments, graph) };
    }

    private static async Task<string?> ExplainAsync(
        List<PropertyPage> pages,
        Arguments arguments,
        GraphView graph
    )
    {
        if (!graph.Budget.Complete)
        {
            return null;
        }

        var empty = new EmptyAnswer(graph, arguments);
        var bare = arguments.All(RegionOperation.Seed).Except(pages.Select(page => page.Name));
        var aboutSeeds = await empty.ExplainNodesAsync(bare.Select(graph.Terms.Intern));
        if (pages.Count > 0)
        {
            return aboutSeeds;
        }

        var predicates = arguments.All(Predicate).Select(Term.Iri).ToList();
        var aboutPredicates = await empty.ExplainUnusedAsync(predicates, TermRole.Predicate);
        return EmptyAnswer.Join(aboutSeeds, aboutPredicates) ?? "The seeds have no such property.";
    }
}
