using Lucene.Net.Documents;
using Lucene.Net.Search;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using IndexTerm = Lucene.Net.Index.Term;

namespace Portolan.Sources.Catalog.Index;

/// <summary>One search. It asks ever looser queries until it has enough nodes.</summary>
internal sealed class IndexSearch(
    IndexSearcher searcher,
    int[] ranks,
    Func<string, string> fold,
    LabelQuery query
)
{
    // A node may match by several labels, so more documents are collected than nodes are wanted.
    private const int LabelsPerNode = 4;

    private readonly string _folded = fold(query.Text).Trim();
    private readonly List<LabelHit> _hits = [];
    private readonly HashSet<Term> _nodes = [];
    private readonly HashSet<int> _seen = [];

    private bool HasEnough => _hits.Count >= query.Limit;

    public List<LabelHit> Run(IndexedWords vocabulary, CancellationToken cancellation)
    {
        var clauses = new LabelClauses(_folded, vocabulary);
        foreach (var (fit, matching) in clauses.AsTyped())
        {
            cancellation.ThrowIfCancellationRequested();
            if (fit > query.Loosest)
            {
                return _hits;
            }

            Collect(matching, fit);
            if (HasEnough)
            {
                return _hits;
            }
        }

        if (_hits.Count == 0 && query.Loosest == LabelFit.Typos)
        {
            CollectTypos(clauses, cancellation);
        }

        return _hits;
    }

    private static LabelHit Read(Document document, LabelFit fit) =>
        new(
            LabelFields.ReadNode(document.Get(LabelFields.Node)),
            Term.Literal(document.Get(LabelFields.Text), document.Get(LabelFields.Language)),
            document.Get(LabelFields.Predicate),
            fit,
            [.. document.GetValues(LabelFields.Class).Order(StringComparer.Ordinal)],
            document.GetField(LabelFields.Links).GetInt64Value() ?? 0
        );

    private void CollectTypos(LabelClauses clauses, CancellationToken cancellation)
    {
        foreach (var matching in clauses.WithTypos())
        {
            cancellation.ThrowIfCancellationRequested();
            Collect(matching, LabelFit.Typos);
            if (HasEnough)
            {
                return;
            }
        }

        if (_hits.Count == 0 && clauses.WithUnfinishedTypo() is { } unfinished)
        {
            Collect(unfinished, LabelFit.Typos);
        }
    }

    private void Collect(Query matching, LabelFit fit)
    {
        var narrowed = searcher.Rewrite(WithinClasses(matching));
        for (var most = (long)query.Limit * LabelsPerNode; !HasEnough; most *= LabelsPerNode)
        {
            var best = new BestRanked(ranks, (int)Math.Min(most, int.MaxValue));
            searcher.Search(narrowed, best);
            foreach (var document in best.Documents.TakeWhile(_ => !HasEnough))
            {
                Take(document, fit);
            }

            if (!best.HasMore)
            {
                return;
            }
        }
    }

    private void Take(int document, LabelFit fit)
    {
        if (_seen.Contains(document))
        {
            return;
        }

        var hit = Read(searcher.Doc(document), fit);
        var onlyHashesAgree = fit == LabelFit.Exact && fold(hit.Label.Value).Trim() != _folded;
        if (onlyHashesAgree)
        {
            return;
        }

        _seen.Add(document);
        if (_nodes.Add(hit.Node))
        {
            _hits.Add(hit);
        }
    }

    private Query WithinClasses(Query matching)
    {
        if (query.Classes.Count == 0)
        {
            return matching;
        }

        // Lucene limits the clauses of one query, but not the nesting.
        var anyClass = new BooleanQuery();
        foreach (var classes in query.Classes.Chunk(BooleanQuery.MaxClauseCount))
        {
            var some = new BooleanQuery();
            foreach (var type in classes)
            {
                some.Add(new TermQuery(new IndexTerm(LabelFields.Class, type)), Occur.SHOULD);
            }

            anyClass.Add(some, Occur.SHOULD);
        }

        return new BooleanQuery { { matching, Occur.MUST }, { anyClass, Occur.MUST } };
    }
}
