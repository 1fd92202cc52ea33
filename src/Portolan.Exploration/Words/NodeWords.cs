using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Words;

/// <summary>Which terms each node's text holds. A node's text is its literals, fetched once, a frontier at a time.</summary>
internal sealed class NodeWords(GraphView graph, SearchTerms terms)
{
    private readonly Dictionary<int, int[]> _held = [];
    private readonly HashSet<int> _literals = [];

    public SearchTerms Terms => terms;

    /// <summary>How many nodes have been read.</summary>
    public int NodeCount => _held.Count;

    /// <summary>For each term, how many of the nodes that have been read hold it.</summary>
    public int[] Hits { get; } = new int[terms.All.Count];

    /// <summary>The positions of the terms that the node holds, in order. None if it has not been read.</summary>
    public int[] this[int node] => _held.GetValueOrDefault(node, []);

    public async Task ReadAsync(IEnumerable<int> nodes)
    {
        int[] unread = [.. nodes.Where(node => !_held.ContainsKey(node)).Distinct()];
        var attributes = await graph.ExpandAsync(
            unread,
            Step.Any(Direction.Out, Reach.Literals, graph.Excluded)
        );
        foreach (var (node, links) in unread.Zip(attributes))
        {
            graph.Budget.Token.ThrowIfCancellationRequested();
            var literals = graph.Terms[node].IsLiteral ? [node] : Readable(links);
            _literals.UnionWith(literals);
            _held[node] =
            [
                .. literals.SelectMany(literal => terms.In(graph.Terms[literal])).Distinct().Order(),
            ];
            foreach (var term in _held[node])
            {
                Hits[term]++;
            }
        }
    }

    /// <summary>Each term's hits, with a near spelling from the text that was read for one that has none.</summary>
    public TermReport Report()
    {
        var speller = new Lazy<Speller>(() =>
            new Speller(_literals.Select(literal => graph.Terms[literal].Value), graph.Budget)
        );
        return new TermReport([.. terms.All.Zip(Hits, HitsOf)], NodeCount, node => this[node]);

        TermHits HitsOf(SearchTerm term, int hits)
        {
            var isMissed = hits == 0 && !term.Ignored;
            return new TermHits(term, hits, isMissed ? speller.Value.Suggest(term.Text) : null);
        }
    }

    /// <summary>
    /// The literals in a preferred language or in none. A node with nothing in a preferred language offers them all.
    /// </summary>
    private int[] Readable(Link[] links)
    {
        var untagged = LabelLookup.Preference(null, terms.Languages);
        var preferences = Array.ConvertAll(links, link =>
            LabelLookup.Preference(graph.Terms[link.Node].Language, terms.Languages)
        );
        var worst = preferences.Any(preference => preference < untagged) ? untagged : int.MaxValue;
        return [.. links.Where((_, i) => preferences[i] <= worst).Select(link => link.Node)];
    }
}
