using System.Globalization;
using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Search;

/// <summary>The queries that find labels at an endpoint.</summary>
/// <param name="languages">The tags under which an exact label is looked up.</param>
internal sealed class LabelQueries(LabelScheme scheme, SearchRequest request, IReadOnlyList<string> languages)
{
    private const string Text = "LCASE(STR(?l))";

    private static readonly string[] Columns = ["s", "l", "n"];

    private string OfClass => request.Class is { } type ? $"?s a {SparqlText.Iri(type)} ." : "";

    private string HoldsWords =>
        All(request.Text.TypedWords, word =>
            $"CONTAINS({Text}, {SparqlText.Quote(word.ToLowerInvariant())})"
        );

    public static Task<List<NodeLabel>> ReadAllAsync(GraphView graph, LabelScheme scheme) =>
        ReadAsync(graph, scheme, $"{Union(scheme, LabelScheme.Pattern)} FILTER(isLiteral(?l))");

    /// <summary>The labels that hold every word, by a scan of them all.</summary>
    public Task<List<NodeLabel>> ScanAsync(GraphView graph) =>
        ShortestAsync(graph, LabelScheme.Pattern, HoldsWords);

    /// <summary>A slower scan, in which accents do not matter.</summary>
    public Task<List<NodeLabel>> ScanWithoutAccentsAsync(GraphView graph) =>
        ShortestAsync(
            graph,
            LabelScheme.Pattern,
            All(request.Text.PlainWords, word => $"REGEX({Text}, {SparqlText.Quote(Accents.Pattern(word))})")
        );

    public Task<List<NodeLabel>> AskIndexAsync(GraphView graph, TextIndex index)
    {
        if (index.Literals is { } literals)
        {
            return ShortestAsync(
                graph,
                $"{literals} {Union(scheme, LabelScheme.Pattern)} FILTER({HoldsWords})"
            );
        }

        return ShortestAsync(graph, index.Pattern, HoldsWords);
    }

    /// <summary>The labels that are the text in one of its usual spellings. This needs no scan and no text index.</summary>
    public Task<List<NodeLabel>> LookUpAsync(GraphView graph)
    {
        var literals = $"VALUES ?l {{ {string.Join(' ', Spellings())} }}";
        var branches = Union(scheme, predicate => $"{literals} {LabelScheme.Pattern(predicate)}");
        return ReadAsync(
            graph,
            scheme,
            $"SELECT ?s ?l ?n WHERE {{ {branches} {OfClass} }} LIMIT {request.Most}"
        );
    }

    /// <summary>The local names of the subjects whose IRI holds every word, and that have no label.</summary>
    public async Task<List<NodeLabel>> ScanLocalNamesAsync(GraphView graph, ExplorationSettings settings)
    {
        var holdsWords = All(request.Text.TypedWords, word =>
            $"CONTAINS(LCASE(STR(?s)), {SparqlText.Quote(word.ToLowerInvariant())})"
        );
        var query =
            $"SELECT DISTINCT ?s WHERE {{ {OfClass} {{ ?s ?p ?o }} UNION {{ ?o ?p ?s }} "
            + $"FILTER(isIRI(?s) && {holdsWords}) }} LIMIT {request.Most}";
        var rows = await graph.SelectInUserDataAsync(["s"], query);
        int[] nodes = [.. rows.Select(row => row[0]).Where(node => !LocalNames.IsBuiltIn(graph.Terms[node]))];
        var labelled = await new NodeLabeller(graph, settings, languages).LabelAsync(
            request.IsName ? [] : nodes,
            []
        );
        return [.. nodes.Except(labelled.Keys).SelectMany(node => LocalNames.AsLabels(graph.Terms[node]))];
    }

    private static string All(string[] words, Func<string, string> condition) =>
        string.Join(" && ", words.Select(condition));

    /// <summary>A branch for each predicate, in which <c>?n</c> is the predicate's position.</summary>
    private static string Union(LabelScheme scheme, Func<string, string> pattern) =>
        string.Join(
            " UNION ",
            scheme.All.Select((predicate, number) => $"{{ {pattern(predicate)} BIND({number} AS ?n) }}")
        );

    private static async Task<List<NodeLabel>> ReadAsync(GraphView graph, LabelScheme scheme, string pattern)
    {
        var terms = graph.Terms;
        var predicates = scheme.All;
        var rows = await graph.SelectInUserDataAsync(Columns, pattern);
        return
        [
            .. rows.Where(row => row[0] >= 0 && row[1] >= 0)
                .Select(row => new NodeLabel(
                    terms[row[0]],
                    terms[row[1]],
                    predicates[(int)terms.NumberAt(row[2])]
                )),
        ];
    }

    private Task<List<NodeLabel>> ShortestAsync(
        GraphView graph,
        Func<string, string> pattern,
        string condition
    ) => ShortestAsync(graph, Union(scheme, predicate => $"{pattern(predicate)} FILTER({condition})"));

    private Task<List<NodeLabel>> ShortestAsync(GraphView graph, string labels) =>
        ReadAsync(
            graph,
            scheme,
            $"SELECT ?s ?l ?n WHERE {{ {labels} {OfClass} FILTER(isLiteral(?l)) }} "
                + $"ORDER BY STRLEN(STR(?l)) LIMIT {request.Most}"
        );

    private IEnumerable<string> Spellings()
    {
        var typed = request.Text.Typed;
        var lower = typed.ToLowerInvariant();
        string[] texts =
        [
            typed,
            lower,
            typed.ToUpperInvariant(),
            CultureInfo.InvariantCulture.TextInfo.ToTitleCase(lower),
            char.ToUpperInvariant(lower[0]) + lower[1..],
        ];
        var tags = languages.Union(["en"]).Where(IsLanguageTag).Select(tag => "@" + tag);
        return from text in texts.Distinct()
            from suffix in tags.Concat(["", $"^^<{Xsd.Text}>"])
            select SparqlText.Quote(text) + suffix;
    }

    private static bool IsLanguageTag(string tag)
    {
        var parts = tag.Split('-');
        return parts[0].All(char.IsAsciiLetter)
            && parts.All(part => part.Length > 0 && part.All(char.IsAsciiLetterOrDigit));
    }
}
