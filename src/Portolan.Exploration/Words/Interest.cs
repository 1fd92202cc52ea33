using Portolan.Graphs;

namespace Portolan.Exploration.Words;

/// <summary>How well a node's text answers a user's terms (GraphHelper, equation 2.3).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Interest
{
    public const double DefaultBeta = 5;

    /// <summary>For each node, the score that <c>/around</c> gives it by default.</summary>
    /// <param name="terms">Words, and phrases in double quotes.</param>
    /// <param name="languages">The preferred languages, best first.</param>
    public static async Task<double[]> ScoreAsync(
        GraphView graph,
        IReadOnlyList<int> nodes,
        string terms,
        IReadOnlyList<string> languages
    )
    {
        var words = new NodeWords(graph, new SearchTerms([terms], languages));
        await words.ReadAsync(nodes);
        return [.. nodes.Select(node => Score(words[node].Length, words.Terms.Count, DefaultBeta))];
    }

    internal static double Score(int hits, int terms, double beta) =>
        hits == 0 ? 0 : beta * (Math.Log(1 + hits) / Math.Log(1 + terms));
}
