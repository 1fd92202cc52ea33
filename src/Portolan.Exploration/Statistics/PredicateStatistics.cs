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
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMinutes(10);
    private static readonly ConditionalWeakTable<IGraphSource, StrongBox<DateTime>> Resting = [];

    public bool IsOfSource => isOfSource;

    /// <summary>As answers say it.</summary>
    public string Origin => isOfSource ? "source" : "explored";

    public double Total { get; } = Math.Max(1, counts.Values.Sum());

    /// <returns>Null if the source cannot count.</returns>
    public static async Task<PredicateStatistics?> OfSourceAsync(GraphView graph)
    {
        if (graph.Source.Scan(graph.Visit, Step.Any(Direction.Out, Reach.All)) is { } all)
        {
            return new(
                all.CountBy(triple => triple.Predicate)
                    .ToDictionary(count => graph.Terms.Intern(count.Key), count => (long)count.Value),
                true
            );
        }

        var restsUntil = Resting.GetOrCreateValue(graph.Source);
        if (DateTime.UtcNow < restsUntil.Value || await graph.IdentifyAsync() == Engine.LinkedData)
        {
            return null;
        }

        var rows = await graph.TryAsync(share: 0.25, hurried => hurried.SelectAsync(Counting));
        restsUntil.Value =
            rows is null && graph.Budget.Limits.Timeout >= new Limits().Timeout
                ? DateTime.UtcNow + RestAfterFailure
                : default;
        return rows is null
            ? null
            : new(
                rows.Where(row => row[0] >= 0)
                    .ToDictionary(row => row[0], row => graph.Terms.NumberAt(row[1])),
                true
            );
    }

    public static PredicateStatistics Of(IEnumerable<Triple> explored) =>
        new(
            explored
                .CountBy(triple => triple.Predicate)
                .ToDictionary(count => count.Key, count => (long)count.Value),
            false
        );

    public double Share(int predicate) =>
        Math.Min(1, Math.Max(1, counts.GetValueOrDefault(predicate)) / Total);
}
