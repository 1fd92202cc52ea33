using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Operations;

/// <summary>The predicate counts that scores rest on: the catalogue's if it is ready, so that no query reads the whole store.</summary>
/// <param name="Statistics">Null if there is no catalogue and the source cannot count.</param>
internal sealed record StoreCounts(PredicateStatistics? Statistics, CatalogSnapshot? Catalog)
{
    public static async Task<StoreCounts> ReadAsync(GraphView graph)
    {
        var catalog = await graph.FindCatalogAsync(CatalogUse.Answering);
        if (catalog is not { Statistics.Predicates: { Count: > 0 } predicates })
        {
            return new StoreCounts(await PredicateStatistics.OfSourceAsync(graph), Catalog: null);
        }

        var counts = predicates.ToDictionary(
            pair => graph.Terms.InternIri(pair.Key),
            pair => pair.Value.Triples
        );
        return new StoreCounts(new PredicateStatistics(counts, isOfSource: true), catalog);
    }

    /// <summary>Has the answer say how old the counts are, and whether they are estimates.</summary>
    public void Mark(Answer answer)
    {
        if (Catalog is not null)
        {
            answer.AsOf = Catalog.AsOf;
            answer.Sampled = Catalog.Statistics.Sampled;
        }
    }
}
