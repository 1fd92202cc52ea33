using System.Runtime.CompilerServices;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>
/// How often each predicate is used: in the whole source if it can count that, and else in what has been explored.
/// </summary>
internal sealed class PredicateStatistics(Dictionary<int, long> counts, bool isOfSource)
{
    private static readonly Selection Counting = new(
        ["p", "n"],
        "SELECT ?p (COUNT(*) AS ?n) WHERE { ?s ?p ?o } GROUP BY ?p"
    );

    // An answer is cached by the source. A failure is not, and would cost every request its wait.
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMinutes(10);
    private static readonly ConditionalWeakTable<IGraphSource, StrongBox<DateTime>> PausedUntil = [];

    public IReadOnlyDictionary<int, long> Counts => counts;

    public bool IsOfSource => isOfSource;

    /// <summary>As answers say it.</summary>
    public string Origin => isOfSource ? "source" : "explored";

    public double Total { get; } = Math.Max(1, counts.Values.Sum());

    /// <returns>Null if the source cannot count.</returns>
    public static async Task<PredicateStatistics?> OfSourceAsync(GraphView graph)
    {
        var counted = CountInMemory(graph) ?? await CountByQueryAsync(graph);
        return counted is null ? null : new PredicateStatistics(counted, isOfSource: true);
    }

    public static PredicateStatistics Of(IEnumerable<Triple> explored)
    {
        var counted = explored
            .CountBy(triple => triple.Predicate)
            .ToDictionary(count => count.Key, count => (long)count.Value);
        return new PredicateStatistics(counted, isOfSource: false);
    }

    public double Share(int predicate) =>
        Math.Min(1, Math.Max(1, counts.GetValueOrDefault(predicate)) / Total);

    private static Dictionary<int, long>? CountInMemory(GraphView graph) =>
        graph
            .Source.Scan(graph.Visit, Step.Any(Direction.Out, Reach.All))
            ?.CountBy(triple => triple.Predicate)
            .ToDictionary(count => graph.Terms.Intern(count.Key), count => (long)count.Value);

    private static async Task<Dictionary<int, long>?> CountByQueryAsync(GraphView graph)
    {
        var pausedUntil = PausedUntil.GetOrCreateValue(graph.Source);
        if (DateTime.UtcNow < pausedUntil.Value || await graph.IdentifyAsync() == Engine.LinkedData)
        {
            return null;
        }

        var rows = await graph.TryAsync(share: 0.25, hurried => hurried.SelectAsync(Counting));
        var hadUsualTime = graph.Budget.Limits.Timeout >= new Limits().Timeout;
        if (rows is null && hadUsualTime)
        {
            pausedUntil.Value = DateTime.UtcNow + PauseAfterFailure;
        }

        return rows
            ?.Where(row => row[0] != IGraphSource.Unbound)
            .ToDictionary(row => row[0], row => graph.Terms.NumberAt(row[1]));
    }
}
