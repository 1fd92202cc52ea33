using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Slices the triples of each label predicate, and of <c>rdf:type</c>, into pages with OFFSET and no ORDER BY.</summary>
/// <remarks>
/// An engine skips the entries of an index far faster than it reads or hashes their terms. SPARQL does not promise that the
/// order is the same each time, so that is tried first, at the deepest offset of each predicate.
/// </remarks>
internal sealed class PagePlanner(CatalogQueries queries, LabelPlan plan, int rowsPerSlice)
{
    private const int RowsTried = 8;

    // Each label comes with a row for its node's class.
    private int PageLength => rowsPerSlice / 2;

    /// <returns>Null if the engine refuses a deep OFFSET, or does not keep its order.</returns>
    public async Task<List<NodeSlice>?> PlanAsync(StoreStatistics statistics)
    {
        var pages = new List<NodeSlice>();
        var predicates = plan.Paths.Select(path => path.Predicate).Append(Rdf.Type.Value);
        foreach (var (kind, predicate) in predicates.Index())
        {
            var triples = statistics.Predicates.GetValueOrDefault(predicate)?.Triples ?? 0;
            if (triples > PageLength && !await KeepsOrderAsync(kind, triples))
            {
                return null;
            }

            for (long offset = 0; offset < triples; offset += PageLength)
            {
                pages.Add(new PagedNodes(kind, offset, PageLength, IsLast: offset + PageLength >= triples));
            }
        }

        return pages;
    }

    /// <summary>Whether two windows at the end of the triples agree where they overlap.</summary>
    private async Task<bool> KeepsOrderAsync(int kind, long triples)
    {
        var longer = await ReadEndAsync(kind, triples, 2 * RowsTried);
        if (longer.Count != 2 * RowsTried)
        {
            return false;
        }

        return longer.Skip(RowsTried).SequenceEqual(await ReadEndAsync(kind, triples, RowsTried));
    }

    private async Task<List<string>> ReadEndAsync(int kind, long triples, int rows)
    {
        var pattern = new LabelPatterns(plan).Paged(kind, "?o");
        var window = $"{{ SELECT ?s WHERE {{ {pattern} }} LIMIT {rows} OFFSET {triples - rows} }}";

        // A blank node may have another name in each reply.
        var reply = await queries.AskAsync(
            "node",
            $"SELECT (IF(isIRI(?s), ?s, <urn:blank>) AS ?node) WHERE {{ {window} }}"
        );
        return reply?.Rows.ConvertAll(row => row[0]) ?? [];
    }
}
