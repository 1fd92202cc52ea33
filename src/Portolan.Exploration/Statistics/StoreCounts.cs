using Portolan.Exploration.Federation;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Operations;

/// <summary>The predicate counts that scores rest on: the catalogue's if it is ready, so that no query reads the whole store.</summary>
/// <param name="Statistics">Null if there is no catalogue and the source cannot count.</param>
internal sealed record StoreCounts(PredicateStatistics? Statistics)
{
    private DateTimeOffset? AsOf { get; init; }

    private bool AreEstimates { get; init; }

    public static async Task<StoreCounts> ReadAsync(GraphView graph)
    {
        var parts = await graph.AskEachSourceAsync(ReadOneAsync);
        return parts is [var only] ? only : await AddUpAsync(graph, parts);
    }

    /// <summary>Has the answer say how old the counts are, and whether they are estimates.</summary>
    public void Mark(Answer answer)
    {
        answer.AsOf = AsOf ?? answer.AsOf;
        answer.Sampled |= AreEstimates;
    }

    private static async Task<StoreCounts> ReadOneAsync(GraphView graph)
    {
        var catalog = await graph.FindCatalogAsync(CatalogUse.Answering);
        if (catalog is not { Statistics.Predicates: { Count: > 0 } predicates })
        {
            return new StoreCounts(await PredicateStatistics.OfSourceAsync(graph));
        }

        var counts = predicates.ToDictionary(
            pair => graph.Terms.InternIri(pair.Key),
            pair => pair.Value.Triples
        );
        return new StoreCounts(new PredicateStatistics(counts, isOfSource: true))
        {
            AsOf = catalog.AsOf,
            AreEstimates = catalog.Statistics.Sampled,
        };
    }

    private static async Task<StoreCounts> AddUpAsync(GraphView graph, IReadOnlyList<StoreCounts> parts)
    {
        if (parts.Any(part => part.Statistics is null))
        {
            return new StoreCounts(Statistics: null);
        }

        var counts = parts.Select(part => part.Statistics!.Counts).ToList();
        var repeats = await SharedTriples.CountRepeatsAsync(graph, counts);
        var sums = counts
            .SelectMany(own => own)
            .GroupBy(count => count.Key, count => count.Value)
            .ToDictionary(
                predicate => predicate.Key,
                predicate => predicate.Sum() - (repeats?.GetValueOrDefault(predicate.Key) ?? 0)
            );
        return new StoreCounts(new PredicateStatistics(sums, isOfSource: true))
        {
            AsOf = parts.Min(part => part.AsOf),
            AreEstimates = repeats is null || parts.Any(part => part.AreEstimates),
        };
    }
}
