using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Search;

/// <summary>Finds the shortest labels that hold every word of a text, by the cheapest way that the source has.</summary>
internal sealed partial class LabelMatcher(
    GraphView graph,
    string text,
    IReadOnlyList<string> predicates,
    int most
)
{
    // Virtuoso refuses a wildcard after fewer letters.
    private const int ShortestStem = 4;

    private readonly string[] _words =
    [
        .. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Distinct(),
    ];

    public static string Plain(string text) => Accents.Fold(text.Trim()).ToLowerInvariant();

    public async Task<List<(int Node, Term Label)>> FindAsync()
    {
        if (graph.Source.Scan(graph.Visit, Step.Named(Direction.Out, predicates)) is { } labels)
        {
            var words = Array.ConvertAll(_words, Plain);
            return
            [
                .. labels
                    .Where(label =>
                        label.Target.IsLiteral
                        && Plain(label.Target.Value) is var plain
                        && words.All(plain.Contains)
                    )
                    .OrderBy(label => label.Target.Value.Length)
                    .Take(most)
                    .Select(label => (graph.Terms.Intern(label.Subject), label.Target)),
            ];
        }

        // An engine without an index finds nothing, and says nothing.
        var indexed = Indexed(await graph.IdentifyAsync()) is { } pattern
            ? await graph.TryAsync(share: 0.25, hurried => hurried.SelectAsync(Matching(pattern)))
            : null;
        var rows = indexed is [_, ..]
            ? indexed
            : await graph.SelectAsync(Matching(predicate => $"?s {predicate} ?l ."));
        return [.. rows.Select(row => (row[0], graph.Terms[row[1]]))];
    }

    /// <summary>Only letters and digits go into an index's own query language.</summary>
    private Func<string, string>? Indexed(Engine engine)
    {
        string[] words = [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];
        return words.Length == 0 || !Ascii.IsValid(text)
            ? null
            : engine switch
            {
                Engine.Virtuoso => predicate =>
                    $"?s {predicate} ?l . "
                    + $"?l <bif:contains> \"{All(word => word.Length < ShortestStem ? $"'{word}'" : $"'{word}*'")}\" .",
                Engine.Jena => predicate =>
                    $"(?s ?score ?hit) <http://jena.apache.org/text#query> ({predicate} \"{All(word => word + "*")}\") . "
                    + $"FILTER(BOUND(?hit)) ?s {predicate} ?l .",
                _ => null,
            };

        string All(Func<string, string> spell) => string.Join(" AND ", words.Select(spell));
    }

    private Selection Matching(Func<string, string> pattern)
    {
        var holds = string.Join(
            " && ",
            _words.Select(word => $"CONTAINS(LCASE(STR(?l)), {SparqlText.Quote(word.ToLowerInvariant())})")
        );
        var branches = predicates.Select(iri => $"{{ {pattern(SparqlText.Iri(iri))} FILTER({holds}) }}");
        return new Selection(
            ["s", "l"],
            $"SELECT ?s ?l WHERE {{ {string.Join(" UNION ", branches)} FILTER(isLiteral(?l)) }} "
                + $"ORDER BY STRLEN(STR(?l)) LIMIT {most}"
        );
    }

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Word();
}
