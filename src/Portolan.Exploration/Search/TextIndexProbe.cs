using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Portolan.Exploration.Labels;
using Portolan.Graphs;

namespace Portolan.Exploration.Search;

/// <summary>Tries an engine's text indexes. An engine that lacks one either finds nothing or refuses the query.</summary>
internal static class TextIndexProbe
{
    // A reply is cached by the source. A refusal is not, and would cost every search its wait.
    private static readonly TimeSpan RestAfterRefusal = TimeSpan.FromMinutes(10);
    private static readonly ConditionalWeakTable<
        IGraphSource,
        ConcurrentDictionary<string, DateTime>
    > Resting = [];

    /// <returns>Nothing if no index is there, or none holds a label with the words.</returns>
    public static async Task<List<NodeLabel>> FindAsync(
        GraphView graph,
        SearchText text,
        LabelQueries queries
    )
    {
        var engine = await graph.IdentifyAsync();
        foreach (var index in TextIndex.Of(engine, text.Typed))
        {
            if (!await IsAcceptedAsync(graph, engine, index.Name))
            {
                continue;
            }

            var labels = await graph.TryAsync(share: 0.25, hurried => queries.AskIndexAsync(hurried, index));
            if (labels is [_, ..])
            {
                return labels;
            }
        }

        return [];
    }

    /// <summary>Asks for a fixed word, so that a user's text cannot make a working index look broken.</summary>
    private static async Task<bool> IsAcceptedAsync(GraphView graph, Engine engine, string name)
    {
        var restsUntil = Resting.GetOrCreateValue(graph.Source);
        if (DateTime.UtcNow < restsUntil.GetValueOrDefault(name))
        {
            return false;
        }

        var index = TextIndex.Of(engine, "portolan").Single(index => index.Name == name);
        var probe = new Selection(["s"], $"SELECT ?s WHERE {{ {index.Pattern(Rdfs.Label.Value)} }} LIMIT 1");
        if (await graph.TryAsync(share: 0.1, hurried => hurried.SelectAsync(probe)) is not null)
        {
            return true;
        }

        // A request with less time than usual says nothing of the index.
        if (graph.Budget.Limits.Timeout >= new Limits().Timeout)
        {
            restsUntil[name] = DateTime.UtcNow + RestAfterRefusal;
        }

        return false;
    }
}
