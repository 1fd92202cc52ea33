using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Search;

/// <summary>Searches each of several sources by its own best way, and puts the matches together.</summary>
internal static class FederatedSearch
{
    public static async Task<FoundLabels> FindAsync(
        GraphView graph,
        Arguments arguments,
        SearchRequest request
    )
    {
        // One source may have a node's label and another its class, so each is also searched without the class.
        var inClass = SearchEachAsync(graph, arguments, request);
        var anywhere = request.Class is null
            ? inClass
            : SearchEachAsync(graph, arguments, request with { Class = null });
        await Task.WhenAll(inClass, anywhere);
        var parts = await inClass;
        var matches = parts.SelectMany(part => part.Matches).ToList();
        if (request.Class is { } type)
        {
            matches.AddRange(
                await InstancesAsync(graph, [.. (await anywhere).SelectMany(part => part.Matches)], type)
            );
        }

        var scheme = LabelScheme.Configured(arguments.Settings) with
        {
            Own = [.. parts.SelectMany(part => part.Scheme.Own).Distinct()],
        };
        if (!request.IsName)
        {
            await DropNeedlessLocalNamesAsync(graph, arguments, scheme, matches);
        }

        return new FoundLabels(await MergeAsync(graph, matches), scheme)
        {
            Index = parts.Select(part => part.Index).DefaultIfEmpty().Max(),
            AsOf = parts.Min(part => part.AsOf),
            Sampled = parts.Any(part => part.Sampled),
            SkippedTypos = parts.Any(part => part.SkippedTypos),
        };
    }

    private static Task<IReadOnlyList<FoundLabels>> SearchEachAsync(
        GraphView graph,
        Arguments arguments,
        SearchRequest request
    ) => graph.AskEachSourceAsync(source => new LabelSearch(source, arguments, request).FindAsync());

    private static async Task<IEnumerable<LabelMatch>> InstancesAsync(
        GraphView graph,
        List<LabelMatch> matches,
        string type
    )
    {
        int[] nodes = [.. matches.Select(match => graph.Terms.Intern(match.Label.Node))];
        HashSet<int> classes = [graph.Terms.InternIri(type)];
        var typings = await LabelLookup
            .Unfiltered(graph)
            .JoinAsync(nodes, Step.Named(Direction.Out, Rdf.Type.Value), classes);
        return matches.Where((_, index) => typings[index].Length > 0);
    }

    /// <summary>A node goes by its local name only if it has no label, and another source may have one.</summary>
    private static async Task DropNeedlessLocalNamesAsync(
        GraphView graph,
        Arguments arguments,
        LabelScheme scheme,
        List<LabelMatch> matches
    )
    {
        var byLocalName = matches.FindAll(match => scheme.KindOf(match.Label) == LabelKind.LocalName);
        var labeller = new NodeLabeller(graph, arguments.Settings, CommonParameters.LanguagesOf(arguments))
        {
            Scheme = scheme,
        };
        var labels = await labeller.LabelAsync(byLocalName.Select(NodeOf), []);
        matches.RemoveAll(byLocalName.Where(match => labels.ContainsKey(NodeOf(match))).ToHashSet().Contains);

        int NodeOf(LabelMatch match) => graph.Terms.Intern(match.Label.Node);
    }

    /// <summary>As in one source, a label with a typo is offered only if no label fits better.</summary>
    private static async Task<List<LabelMatch>> MergeAsync(GraphView graph, List<LabelMatch> matches)
    {
        if (matches.Exists(match => match.Fit != LabelFit.Typos))
        {
            matches.RemoveAll(match => match.Fit == LabelFit.Typos);
        }

        var representativeOf = await graph.FindRepresentativesAsync(
            matches.Select(match => match.Label.Node)
        );
        return
        [
            .. matches
                .Select(match =>
                    match with
                    {
                        Label = match.Label with { Node = representativeOf(match.Label.Node) },
                    }
                )
                .DistinctBy(match => match.Label),
        ];
    }
}
