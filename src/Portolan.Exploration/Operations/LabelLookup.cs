using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>Finds the best literal of each node, for labels and descriptions.</summary>
public static class LabelLookup
{
    /// <summary>The label of each node that has one, by the configured predicates and the request's languages.</summary>
    public static Task<Dictionary<int, Term>> FindAsync(
        GraphView graph,
        Arguments arguments,
        IEnumerable<int> nodes
    ) => FindAsync(graph, nodes, arguments.Settings.LabelIris, CommonParameters.LanguagesOf(arguments));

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
        int[] resources = [.. nodes.Distinct().Where(node => !terms[node].IsLiteral)];
        var best = new Dictionary<int, Term>();
        if (predicates.Count == 0 || resources.Length == 0)
        {
            return best;
        }

        // Exclusions shape the graph that is explored, and say nothing of how its nodes are called.
        var unfiltered = graph.Excluded.Count == 0 ? graph : new GraphView(graph.Source, graph.Visit);
        var found = await unfiltered.ExpandAsync(resources, Step.Named(Direction.Out, predicates));
        int[] predicateIds = [.. predicates.Select(iri => terms.InternIri(iri))];
        foreach (var (node, links) in resources.Zip(found))
        {
            var candidates = links
                .Where(link => terms[link.Node].IsLiteral)
                .OrderBy(link => Preference(terms[link.Node].Language, languages))
                .ThenBy(link => Array.IndexOf(predicateIds, link.Predicate))
                .ThenBy(link => link.Node, Comparer<int>.Create(terms.Compare));
            foreach (var link in candidates.Take(1))
            {
                best[node] = terms[link.Node];
            }
        }

        return best;
    }

    /// <summary>
    /// How well a literal's language suits the reader; lower is better. <c>en-GB</c> comes just after <c>en</c>.
    /// </summary>
    public static int Preference(string? language, IReadOnlyList<string> preferred)
    {
        if (language is null)
        {
            return 2 * preferred.Count;
        }

        for (var i = 0; i < preferred.Count; i++)
        {
            if (Primary(language).Equals(Primary(preferred[i]), StringComparison.OrdinalIgnoreCase))
            {
                return (2 * i) + (language.Equals(preferred[i], StringComparison.OrdinalIgnoreCase) ? 0 : 1);
            }
        }

        return (2 * preferred.Count)
            + (Primary(language).Equals("en", StringComparison.OrdinalIgnoreCase) ? 1 : 2);

        static string Primary(string tag) => tag.Split('-')[0];
    }
}
