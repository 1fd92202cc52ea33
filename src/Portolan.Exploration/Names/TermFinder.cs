using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Search;
using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>Finds the nodes, predicates or classes that go by a name, or by one like it.</summary>
internal sealed class TermFinder(GraphView graph, Arguments arguments)
{
    private const int MostMatches = 200;
    private const int MostCandidates = 10;

    private static readonly SearchSettings Search = new();

    public async Task<FoundLabels> FindAsync(string name, TermRole role)
    {
        var request = new SearchRequest(new SearchText(name), MostCandidates, MostMatches) { IsName = true };
        if (role != TermRole.Node && await StoreVocabulary.ListAsync(graph, role) is { } used)
        {
            return await FindAmongAsync(used, request.Text);
        }

        var found = await new LabelSearch(graph, arguments, request).FindAsync();
        if (role == TermRole.Node)
        {
            return found;
        }

        var matches =
            role == TermRole.Predicate ? await WithWikibasePredicatesAsync(found.Matches) : found.Matches;
        var unused = await StoreVocabulary.UnusedAsync(
            graph,
            matches.Select(match => match.Label.Node),
            role
        );
        return found with { Matches = [.. matches.Where(match => !unused.Contains(match.Label.Node))] };
    }

    /// <summary>The best of the matches, as <c>/search</c> would give them.</summary>
    public Task<List<SearchHit>> RankAsync(FoundLabels found, int most = MostCandidates) =>
        new HitRanker(graph, arguments, found, Search.DescriptionPredicates).BestAsync(most);

    private async Task<FoundLabels> FindAmongAsync(IReadOnlyList<Term> terms, SearchText text)
    {
        var scheme = LabelScheme.Configured(arguments.Settings);
        var unfiltered = LabelLookup.Unfiltered(graph);
        int[] ids = [.. terms.Select(graph.Terms.Intern)];
        var labeller = new NodeLabeller(
            unfiltered,
            arguments.Settings,
            CommonParameters.LanguagesOf(arguments)
        )
        {
            AlsoFetched = scheme.Synonyms,
        };
        var shown = await labeller.LabelAsync(ids, []);
        var links = await unfiltered.ExpandAsync(ids, labeller.Step);
        List<NodeLabel> labels =
        [
            .. shown.Select(label => new NodeLabel(graph.Terms[label.Key], label.Value, Rdfs.Label.Value)),
            .. terms.Zip(links).SelectMany(term => LiteralsOf(term.First, term.Second)),
            .. terms.SelectMany(LocalNames.AsLabels),
        ];
        var matcher = new LabelMatcher(text, MostMatches, graph.Budget);
        var matches = matcher.Match(labels);
        return new FoundLabels(matches.Count > 0 ? matches : matcher.MatchWithTypos(labels), scheme);
    }

    private IEnumerable<NodeLabel> LiteralsOf(Term term, Link[] links) =>
        links
            .Where(link => graph.Terms[link.Node].IsLiteral)
            .Select(link => new NodeLabel(term, graph.Terms[link.Node], graph.Terms[link.Predicate].Value));

    /// <summary>Puts its direct predicate in the place of each entity that describes a Wikibase property.</summary>
    private async Task<IReadOnlyList<LabelMatch>> WithWikibasePredicatesAsync(
        IReadOnlyList<LabelMatch> matches
    )
    {
        var properties = matches.Select(match => match.Label.Node).Where(NodeLabeller.IsWikibaseProperty);
        int[] entities = [.. properties.Distinct().Select(graph.Terms.Intern)];
        var links = await graph.ExpandAsync(entities, Step.Named(Direction.Out, NodeLabeller.DirectClaim));
        var predicateOf = entities
            .Zip(links)
            .Where(entity => entity.Second.Length > 0)
            .ToDictionary(entity => graph.Terms[entity.First], entity => graph.Terms[entity.Second[0].Node]);
        return
        [
            .. matches.Select(match =>
                predicateOf.TryGetValue(match.Label.Node, out var predicate)
                    ? new LabelMatch(match.Label with { Node = predicate }, match.Fit)
                    : match
            ),
        ];
    }
}
