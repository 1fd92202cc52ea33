using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Search;

internal sealed class SearchOperation(SearchSettings settings) : IOperation
{
    private const int LongestText = 500;

    private static readonly Parameter<string> Text = Parameter.Text(
        "q",
        "Words of a label, in any case and order, or an IRI."
    ) with
    {
        Required = true,
    };

    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "How many nodes to return.",
        10
    );

    public string Name => "search";

    public string Summary => "Nodes by their labels, best first.";

    public IReadOnlyList<Parameter> Parameters => [Text, Limit];

    public string DefaultFormat => "json";

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var (text, terms) = (arguments.Get(Text).Trim(), graph.Terms);
        if (text.Length is 0 or > LongestText)
        {
            throw new PortolanException(Fault.BadRequest, $"q: Expected 1 to {LongestText} characters.")
            {
                Parameter = Text.Name,
            };
        }

        graph.Budget.Stage = "search";
        var matches =
            AsIri(text, arguments.Settings.Prefixes) is { } iri
            && await Absence.ExplainAsync(graph, [terms.Intern(iri)]) is null
                ? [(terms.Intern(iri), Term.Literal(text))]
                : await new LabelMatcher(
                    graph,
                    text,
                    arguments.Settings.LabelIris,
                    settings.Candidates
                ).FindAsync();

        var hits = await RankAsync(
            graph,
            matches.Where(match => !graph.Excludes(match.Item1)),
            LabelMatcher.Plain(text)
        );
        int[] nodes = [.. hits.Take(arguments.Get(Limit)).Select(hit => hit.Node)];
        string[] described = [.. settings.DescriptionPredicates.Select(arguments.Settings.Prefixes.ReadIri)];
        var descriptions = LabelLookup.FindAsync(
            graph,
            nodes,
            described,
            CommonParameters.LanguagesOf(arguments)
        );
        var types = nodes
            .Zip(await graph.ExpandAsync(nodes, Step.Named(Direction.Out, Rdf.Type.Value)))
            .ToDictionary(node => node.First, node => terms.Sort(node.Second.Select(link => link.Node)));
        return new SearchAnswer(terms, hits.ToDictionary(hit => hit.Node), types, await descriptions)
        {
            Nodes = nodes,
            Results = nodes.ToHashSet(),
            AlwaysLabelled = true,
            Note =
                matches.Count >= settings.Candidates
                    ? $"More labels match. The shortest {settings.Candidates} were ranked (the limit search-candidates)."
                : hits.Count == 0 ? "No label matches."
                : null,
        };
    }

    private static Term? AsIri(string text, Prefixes prefixes) =>
        (prefixes.Expand(text) ?? text.TrimStart('<').TrimEnd('>')) is var iri
        && SparqlText.IsConstant(Term.Iri(iri))
            ? Term.Iri(iri)
            : null;

    private static async Task<List<SearchHit>> RankAsync(
        GraphView graph,
        IEnumerable<(int Node, Term Label)> matches,
        string wanted
    )
    {
        var best = matches
            .GroupBy(match => match.Node, match => match.Label.Value)
            .Select(labels =>
                (
                    Node: labels.Key,
                    Label: labels.Order(StringComparer.Ordinal).MinBy(label => (Fit(label), label.Length))!
                )
            )
            .ToList();
        var unfiltered = new GraphView(graph.Source, graph.Visit);
        var links =
            await graph.IdentifyAsync() == Engine.LinkedData
                ? new int[best.Count]
                : await unfiltered.CountAsync(
                    [.. best.Select(match => match.Node)],
                    Step.Any(Direction.In, Reach.All)
                );
        return
        [
            .. best.Zip(links, (match, count) => new SearchHit(match.Node, match.Label, count))
                .OrderBy(hit => (Fit(hit.Matched), -hit.Links, hit.Matched.Length))
                .ThenBy(hit => graph.Terms[hit.Node].Id, StringComparer.Ordinal),
        ];

        // The whole label, then the start of one of its words, then anywhere.
        int Fit(string label) =>
            LabelMatcher.Plain(label) is var plain && plain == wanted ? 0
            : $" {plain}".Contains($" {wanted}", StringComparison.Ordinal) ? 1
            : 2;
    }
}
