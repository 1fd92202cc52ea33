using Portolan.Exploration.Labels;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>Finds the best literal of each node, for labels and descriptions.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LabelLookup
{
    /// <summary>The label of each node that has one, in the request's languages.</summary>
    public static Task<Dictionary<int, Term>> FindAsync(
        GraphView graph,
        Arguments arguments,
        IEnumerable<int> nodes
    ) =>
        new NodeLabeller(graph, arguments.Settings, CommonParameters.LanguagesOf(arguments)).LabelAsync(
            nodes,
            []
        );

    /// <summary>
    /// The best literal of each node that has one: first by language (those preferred, then none, then English, then any),
    /// then by the order of the predicates, then by its text.
    /// </summary>
    public static async Task<Dictionary<int, Term>> FindAsync(
        GraphView graph,
        IEnumerable<int> nodes,
        IReadOnlyList<string> predicates,
        IReadOnlyList<string> languages
    )
    {
        var terms = graph.Terms;
        int[] resources = [.. nodes.Distinct().Where(node => terms[node].IsIri || terms[node].IsBlank)];
        var best = new Dictionary<int, Term>();
        if (predicates.Count == 0 || resources.Length == 0)
        {
            return best;
        }

        var found = await Unfiltered(graph).ExpandAsync(resources, Step.Named(Direction.Out, predicates));
        int[] predicateIds = [.. predicates.Select(iri => terms.InternIri(iri))];
        foreach (var (node, links) in resources.Zip(found))
        {
            if (Best(links, predicateIds, terms, languages) is { } literal)
            {
                best[node] = literal;
            }
        }

        return best;
    }

    /// <summary>
    /// How well a literal's language suits the reader; lower is better. <c>en-GB</c> comes just after <c>en</c>.
    /// </summary>
    public static int Preference(string? language, IReadOnlyList<string> preferred)
    {
        var untagged = 2 * preferred.Count;
        if (language is null)
        {
            return untagged;
        }

        for (var i = 0; i < preferred.Count; i++)
        {
            if (Primary(language).Equals(Primary(preferred[i]), StringComparison.OrdinalIgnoreCase))
            {
                var isSameRegion = language.Equals(preferred[i], StringComparison.OrdinalIgnoreCase);
                return isSameRegion ? 2 * i : (2 * i) + 1;
            }
        }

        var isEnglish = Primary(language).Equals("en", StringComparison.OrdinalIgnoreCase);
        return isEnglish ? untagged + 1 : untagged + 2;

        static string Primary(string tag) => tag.Split('-')[0];
    }

    /// <summary>Exclusions shape the graph that is explored, and say nothing of what is in it or how it is called.</summary>
    internal static GraphView Unfiltered(GraphView graph) =>
        graph.Excluded.Count == 0 ? graph : new GraphView(graph.Source, graph.Visit);

    /// <summary>The best literal among those links that have one of the predicates.</summary>
    internal static Term? Best(
        IEnumerable<Link> links,
        int[] predicates,
        TermTable terms,
        IReadOnlyList<string> languages
    ) =>
        links
            .Where(link => terms[link.Node].IsLiteral && predicates.Contains(link.Predicate))
            .OrderBy(link => Preference(terms[link.Node].Language, languages))
            .ThenBy(link => Array.IndexOf(predicates, link.Predicate))
            .ThenBy(link => link.Node, Comparer<int>.Create(terms.Compare))
            .Select(link => (Term?)terms[link.Node])
            .FirstOrDefault();
}
