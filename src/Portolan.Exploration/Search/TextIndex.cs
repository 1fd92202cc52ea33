using System.Text;
using System.Text.RegularExpressions;
using Portolan.Exploration.Labels;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Search;

/// <summary>How to ask an engine's own text index for the labels in which each of some words starts a word.</summary>
/// <param name="Pattern">Given a label predicate, SPARQL that binds <c>?s</c> and <c>?l</c>. It may find too many.</param>
internal sealed partial record TextIndex(string Name, Func<string, string> Pattern)
{
    // Virtuoso refuses a wildcard after fewer letters.
    private const int ShortestStem = 4;

    private const string Blazegraph = "http://www.bigdata.com/rdf/search#";
    private const string QLever = "http://qlever.cs.uni-freiburg.de/builtin-functions/";
    private const string LuceneSail = "http://www.openrdf.org/contrib/lucenesail#";

    /// <summary>For an index of literals as such: SPARQL that binds <c>?l</c> once, for all the label predicates.</summary>
    public string? Literals { get; private init; }

    /// <summary>The indexes that such an engine may have, in the order to try them.</summary>
    public static TextIndex[] Of(Engine engine, string text)
    {
        // Only letters and digits go into an index's own query language.
        string[] words = [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];
        if (words.Length == 0 || !Ascii.IsValid(text))
        {
            return [];
        }

        return engine switch
        {
            Engine.Virtuoso => [OfVirtuoso(words)],
            Engine.Jena => [OfJena(words)],
            Engine.Blazegraph => [OfBlazegraph(words)],
            Engine.QLever => [OfQLever(words)],
            Engine.GraphDb => [OfGraphDb(words), OfLuceneSail(words)],
            Engine.Rdf4j => [OfLuceneSail(words)],
            _ => [],
        };
    }

    /// <remarks>A short word would have to match whole, so it is left to the filter if there is a longer one.</remarks>
    private static TextIndex OfVirtuoso(string[] words)
    {
        var stems = Array.FindAll(words, word => word.Length >= ShortestStem);
        var terms = stems.Length > 0 ? stems.Select(stem => $"'{stem}*'") : words.Select(word => $"'{word}'");
        var query = string.Join(" AND ", terms);
        return new("virtuoso", predicate =>
            $"{LabelScheme.Pattern(predicate)} ?l <bif:contains> \"{query}\" ."
        );
    }

    /// <remarks>Without an index the function gives one empty row, and the rest would be a scan.</remarks>
    private static TextIndex OfJena(string[] words) => new("jena", predicate =>
        {
            var (holder, property) = HolderOf(predicate);
            return $"{{ ({holder} ?score) <http://jena.apache.org/text#query> ({property} \"{Lucene(words)}\") "
                + $"FILTER(BOUND({holder})) }} {LabelScheme.Pattern(predicate)}";
        });

    /// <remarks>Inside a subquery, the search predicates find nothing unless they are written as a service.</remarks>
    private static TextIndex OfBlazegraph(string[] words)
    {
        var search =
            $"?l <{Blazegraph}search> \"{Prefixes(words, " ")}\" ; <{Blazegraph}matchAllTerms> \"true\"";
        return OfLiterals("blazegraph", $"SERVICE <{Blazegraph}search> {{ {search} }}");
    }

    private static TextIndex OfQLever(string[] words) =>
        OfLiterals(
            "qlever",
            $"?record <{QLever}contains-word> \"{Prefixes(words, " ")}\" . ?record <{QLever}contains-entity> ?l ."
        );

    private static TextIndex OfGraphDb(string[] words) =>
        OfLiterals("graphdb", $"?l <http://www.ontotext.com/fts> (\"{Lucene(words)}\" \"*\") .");

    private static TextIndex OfLiterals(string name, string literals) =>
        new(name, predicate => $"{literals} {LabelScheme.Pattern(predicate)}") { Literals = literals };

    private static TextIndex OfLuceneSail(string[] words) => new("rdf4j", predicate =>
        {
            var (holder, property) = HolderOf(predicate);
            return $"{holder} <{LuceneSail}matches> [ <{LuceneSail}query> \"{Lucene(words)}\" ; "
                + $"<{LuceneSail}property> {property} ] . {LabelScheme.Pattern(predicate)}";
        });

    /// <summary>The variable and predicate of the triple whose object is the text.</summary>
    private static (string Holder, string Property) HolderOf(string predicate)
    {
        if (LabelScheme.IsReified(predicate))
        {
            return ("?form", $"<{LabelScheme.LiteralForm}>");
        }

        var isConstant = SparqlText.IsConstant(Term.Iri(predicate));
        return ("?s", SparqlText.Iri(isConstant ? predicate : Rdfs.Label.Value));
    }

    private static string Lucene(string[] words) => Prefixes(words, " AND ");

    private static string Prefixes(string[] words, string separator) =>
        string.Join(separator, words.Select(word => word + "*"));

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Word();
}
