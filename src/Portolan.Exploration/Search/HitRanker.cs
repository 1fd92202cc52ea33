using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Search;

/// <summary>A node that a search found, with what tells it from its namesakes.</summary>
/// <param name="Match">The text that holds the words, which need not be the node's label.</param>
/// <param name="Links">How many triples point at it.</param>
internal sealed record SearchHit(int Node, LabelMatch Match, long Links)
{
    public Term? Label { get; init; }

    public Term? Description { get; init; }

    public int[] Types { get; init; } = [];
}

/// <summary>Orders the nodes that were found, and fetches the label, types and description of the best.</summary>
internal sealed class HitRanker
{
    // Counting the links of such a hub would take longer than all the rest of a search.
    private const int HubLinks = 10_000;

    // So few candidates are described while their links are counted, which saves a round trip.
    private const int FewCandidates = 50;

    private static readonly string[] FurtherDescriptions =
    [
        "https://schema.org/description",
        "http://purl.org/dc/elements/1.1/description",
        "http://purl.obolibrary.org/obo/IAO_0000115",
    ];

    private readonly GraphView _view;
    private readonly GraphView _graph;
    private readonly FoundLabels _found;
    private readonly IReadOnlyList<string> _languages;
    private readonly string[][] _descriptions;
    private readonly NodeLabeller _labeller;

    public HitRanker(GraphView view, Arguments arguments, FoundLabels found, IEnumerable<string> descriptions)
    {
        _view = view;
        _graph = LabelLookup.Unfiltered(view);
        _found = found;
        _languages = CommonParameters.LanguagesOf(arguments);
        var own = found.Scheme.Own.Select(iri => iri[..^LocalNames.Of(iri).Length] + "description");
        _descriptions =
        [
            [.. descriptions.Select(arguments.Settings.Prefixes.ReadIri)],
            [.. FurtherDescriptions.Union(own)],
        ];
        _labeller = new NodeLabeller(_graph, arguments.Settings, _languages)
        {
            Scheme = found.Scheme,
            AlsoFetched = [Rdf.Type.Value, .. found.Scheme.All, .. _descriptions.SelectMany(tier => tier)],
        };
    }

    private TermTable Terms => _graph.Terms;

    /// <summary>By fit, then labels before synonyms and local names, then the most linked, then the shortest.</summary>
    public async Task<List<SearchHit>> BestAsync(int limit)
    {
        var matches = _found
            .Matches.GroupBy(match => Terms.Intern(match.Label.Node))
            .Where(node => !_view.Excludes(node.Key))
            .ToDictionary(node => node.Key, BestOf);
        var counting = CountLinksAsync(matches);
        if (matches.Count <= FewCandidates)
        {
            await Task.WhenAll(counting, _graph.ExpandAsync([.. matches.Keys], _labeller.Step));
        }

        var links = await counting;
        var ranked = matches
            .Select(match => new SearchHit(match.Key, match.Value, links.GetValueOrDefault(match.Key)))
            .OrderBy(hit => (Quality(hit.Match), -hit.Links, hit.Match.Label.Label.Value.Length))
            .ThenBy(hit => Terms[hit.Node].Id, StringComparer.Ordinal)
            .ToList();
        var best = new List<SearchHit>();
        foreach (var batch in ranked.Chunk(Math.Clamp(limit, 1, Math.Max(1, ranked.Count))))
        {
            if (best.Count >= limit)
            {
                break;
            }

            best.AddRange(await DescribeAsync(batch));
        }

        return [.. best.Take(limit)];
    }

    private (int Fit, int Typos, LabelKind Kind) Quality(LabelMatch match) =>
        ((int)match.Fit, match.Typos, _found.Scheme.KindOf(match.Label));

    private LabelMatch BestOf(IEnumerable<LabelMatch> matches) =>
        matches
            .OrderBy(match => (Quality(match), match.Label.Label.Value.Length))
            .ThenBy(match => match.Label.Label.Value, StringComparer.Ordinal)
            .First();

    private async Task<Dictionary<int, long>> CountLinksAsync(Dictionary<int, LabelMatch> matches)
    {
        var links = matches
            .Where(match => match.Value.Indexed?.Links >= HubLinks)
            .ToDictionary(match => match.Key, match => match.Value.Indexed!.Links);
        if (await _graph.IdentifyAsync() == Engine.LinkedData)
        {
            return links;
        }

        int[] others = [.. matches.Keys.Except(links.Keys)];
        foreach (
            var (node, count) in others.Zip(
                await _graph.CountAsync(others, Step.Any(Direction.In, Reach.All))
            )
        )
        {
            links[node] = count;
        }

        return links;
    }

    /// <summary>Leaves out the catalogue's hits that the store no longer has.</summary>
    private async Task<List<SearchHit>> DescribeAsync(SearchHit[] hits)
    {
        var nodes = Array.ConvertAll(hits, hit => hit.Node);
        var linksOf = nodes.Zip(await _graph.ExpandAsync(nodes, _labeller.Step)).ToDictionary();
        var labels = await _labeller.LabelAsync(nodes, []);
        var unconfirmed = hits.Where(hit =>
            hit.Match.Indexed is { Predicate: null } && linksOf[hit.Node] is []
        );
        var gone = await Absence.AmongAsync(_graph, unconfirmed.Select(hit => hit.Node));
        var type = Terms.Intern(Rdf.Type);
        return
        [
            .. hits.Where(hit => !gone.Contains(hit.Node) && StillHasLabel(hit.Match, linksOf[hit.Node]))
                .Select(hit =>
                    hit with
                    {
                        Label = labels.TryGetValue(hit.Node, out var label) ? label : null,
                        Description = DescriptionAmong(linksOf[hit.Node]),
                        Types = Terms.Sort(
                            linksOf[hit.Node].Where(link => link.Predicate == type).Select(link => link.Node)
                        ),
                    }
                ),
        ];
    }

    private bool StillHasLabel(LabelMatch match, Link[] links)
    {
        if (match.Indexed is not { Predicate: { } predicate } indexed)
        {
            return true;
        }

        return links
            .Where(link => Terms[link.Predicate].Value == predicate)
            .Any(link => LabelScheme.IsReified(predicate) || Terms[link.Node].Value == indexed.Label.Value);
    }

    private Term? DescriptionAmong(Link[] links) =>
        _descriptions
            .Select(tier =>
                LabelLookup.Best(links, [.. tier.Select(iri => Terms.InternIri(iri))], Terms, _languages)
            )
            .FirstOrDefault(description => description is not null);
}
