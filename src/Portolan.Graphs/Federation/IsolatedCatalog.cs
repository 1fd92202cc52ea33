using Portolan.Graphs.Catalog;

namespace Portolan.Graphs.Federation;

/// <summary>The catalogue of an <see cref="IsolatedSource"/>, under the same rules for credentials, blank nodes and failures.</summary>
internal sealed class IsolatedCatalog(IsolatedSource source, ISourceCatalog inner) : ISourceCatalog
{
    public async ValueTask<CatalogSnapshot?> FindAsync(Visit visit, CatalogUse use)
    {
        var snapshot = await source.CallAsync(visit, own => inner.FindAsync(own, use).AsTask());
        if (snapshot?.Labels is not { } labels)
        {
            return snapshot;
        }

        return snapshot with
        {
            Labels = new ScopedLabels(labels, source.Blanks),
        };
    }

    public Task<StoreStatistics> SurveyAsync(Visit visit) => source.CallAsync(visit, inner.SurveyAsync);

    private sealed class ScopedLabels(ILabelIndex index, BlankScope blanks) : ILabelIndex
    {
        public long Count => index.Count;

        public bool IsWhole => index.IsWhole;

        public IReadOnlyList<string> Predicates => index.Predicates;

        public IReadOnlyList<LabelHit>? Search(LabelQuery query, CancellationToken cancellation) =>
            index
                .Search(query, cancellation)
                ?.Select(hit => hit with { Node = blanks.ToOutside(hit.Node) })
                .ToList();

        public IReadOnlyList<Term>? FirstNodes(string? ofClass, int count) =>
            index.FirstNodes(ofClass, count);
    }
}
