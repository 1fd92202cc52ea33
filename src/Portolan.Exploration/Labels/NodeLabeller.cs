using System.Text.RegularExpressions;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Labels;

/// <summary>Gives each term its one label. A later kind of label is looked up only for the terms that still have none.</summary>
internal sealed partial class NodeLabeller(
    GraphView view,
    ExplorationSettings settings,
    IReadOnlyList<string> languages
)
{
    public const string DirectClaim = Wikibase + "directClaim";

    private const string Wikibase = "http://wikiba.se/ontology#";

    private static readonly string[] WikibaseLinks =
    [
        DirectClaim,
        Wikibase + "claim",
        Wikibase + "statementProperty",
        Wikibase + "qualifier",
        Wikibase + "reference",
    ];

    private readonly GraphView _graph = LabelLookup.Unfiltered(view);
    private readonly LabelScheme _scheme = LabelScheme.Configured(settings);
    private readonly Dictionary<int, Term> _labels = [];

    /// <summary>The data's own label predicates, if a label came from one.</summary>
    public IReadOnlyList<string> OwnPredicates { get; private set; } = [];

    /// <summary>The scheme with the data's own predicates, if the caller has it already.</summary>
    public LabelScheme? Scheme { get; init; }

    /// <summary>Predicates that the caller wants of the same nodes, and can then expand <see cref="Step"/> for at no cost.</summary>
    public IReadOnlyList<string> AlsoFetched { get; init; } = [];

    public Step Step => Step.Named(Direction.Out, [.. _scheme.Preferred, .. _scheme.Further, .. AlsoFetched]);

    private TermTable Terms => _graph.Terms;

    /// <summary>Whether the IRI ends like <c>wdt:P69</c>, whose label is that of the entity <c>wd:P69</c>.</summary>
    public static bool IsWikibaseProperty(Term term) => term.IsIri && WikibaseProperty().IsMatch(term.Value);

    /// <param name="predicates">They are labelled too, but do not start a search for the data's own label predicates.</param>
    public async Task<Dictionary<int, Term>> LabelAsync(IEnumerable<int> nodes, IEnumerable<int> predicates)
    {
        int[] resources = [.. nodes.Distinct().Where(node => Terms[node].IsIri || Terms[node].IsBlank)];
        int[] all = [.. resources.Union(predicates)];
        await AddKnownAsync(all);
        await AddWikibaseAsync(all);
        if (resources.Any(node => !_labels.ContainsKey(node) && !LocalNames.IsBuiltIn(Terms[node])))
        {
            await AddOwnAsync(Unlabelled(all));
        }

        return _labels;
    }

    private int[] Unlabelled(int[] nodes) => Array.FindAll(nodes, node => !_labels.ContainsKey(node));

    private async Task AddKnownAsync(int[] nodes)
    {
        if (nodes.Length == 0 || _scheme.Preferred.Count == 0)
        {
            return;
        }

        var links = await _graph.ExpandAsync(nodes, Step);
        var linksOf = nodes.Zip(links).ToDictionary();
        await AddBestAsync(nodes, linksOf, _scheme.Preferred);
        await AddBestAsync(Unlabelled(nodes), linksOf, _scheme.Further);
    }

    private async Task AddBestAsync(int[] nodes, Dictionary<int, Link[]> linksOf, IReadOnlyList<string> iris)
    {
        int[] predicates = [.. iris.Select(iri => Terms.InternIri(iri))];
        int[] reified = [.. predicates.Where(predicate => LabelScheme.IsReified(Terms[predicate].Value))];
        int[] forms =
        [
            .. nodes
                .SelectMany(node => linksOf[node])
                .Where(link => reified.Contains(link.Predicate))
                .Select(link => link.Node)
                .Distinct(),
        ];
        var texts = await LabelLookup.FindAsync(_graph, forms, [LabelScheme.LiteralForm], languages);
        foreach (var node in nodes)
        {
            if (LabelLookup.Best(linksOf[node].Select(ToText), predicates, Terms, languages) is { } label)
            {
                _labels[node] = label;
            }
        }

        Link ToText(Link link) =>
            texts.TryGetValue(link.Node, out var text) ? link with { Node = Terms.Intern(text) } : link;
    }

    private async Task AddWikibaseAsync(int[] nodes)
    {
        var properties = Array.FindAll(Unlabelled(nodes), node => IsWikibaseProperty(Terms[node]));
        if (properties.Length == 0 || await _graph.IdentifyAsync() == Engine.LinkedData)
        {
            return;
        }

        var links = await _graph.ExpandAsync(properties, Step.Named(Direction.In, WikibaseLinks));
        var entities = links.SelectMany(own => own).Select(link => link.Node);
        var labels = await LabelLookup.FindAsync(_graph, entities, _scheme.Preferred, languages);
        foreach (var (property, own) in properties.Zip(links))
        {
            if (Terms.Sort(own.Select(link => link.Node).Where(labels.ContainsKey)) is [var entity, ..])
            {
                _labels[property] = labels[entity];
            }
        }
    }

    private async Task AddOwnAsync(int[] nodes)
    {
        var own = (Scheme ?? await LabelScheme.OfAsync(_graph, settings)).Own;
        foreach (var (node, label) in await LabelLookup.FindAsync(_graph, nodes, own, languages))
        {
            _labels[node] = label;
            OwnPredicates = own;
        }
    }

    [GeneratedRegex("/P[0-9]+$")]
    private static partial Regex WikibaseProperty();
}
