using Lucene.Net.Index;
using Lucene.Net.Search;

namespace Portolan.Sources.Catalog.Index;

/// <summary>Collects the matching documents of the highest rank.</summary>
/// <param name="ranks">By document.</param>
internal sealed class BestRanked(int[] ranks, int most) : ICollector
{
    private readonly PriorityQueue<int, long> _best = new();
    private int _firstDocument;

    public bool AcceptsDocsOutOfOrder => true;

    /// <summary>Whether more documents matched than were kept.</summary>
    public bool HasMore { get; private set; }

    /// <summary>The documents that were kept, best first.</summary>
    public IEnumerable<int> Documents =>
        _best.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element);

    public void SetScorer(Scorer scorer) { }

    public void SetNextReader(AtomicReaderContext context) => _firstDocument = context.DocBase;

    public void Collect(int doc)
    {
        var document = _firstDocument + doc;
        var priority = ((long)ranks[document] << 32) - document;
        if (_best.Count < most)
        {
            _best.Enqueue(document, priority);
            return;
        }

        HasMore = true;
        _best.EnqueueDequeue(document, priority);
    }
}
