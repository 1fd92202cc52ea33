using System.Collections.Concurrent;
using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Util;
using Portolan.Graphs.Catalog;
using Directory = Lucene.Net.Store.Directory;
using Term = Portolan.Graphs.Term;

namespace Portolan.Sources.Catalog.Index;

/// <summary>What an index holds.</summary>
/// <param name="Count">The labels, without the local names that stand in for missing ones.</param>
internal sealed record LabelCoverage(long Count, bool IsWhole, IReadOnlyList<string> Predicates);

/// <summary>A finished Lucene index of labels. Searches may overlap, with each other and with its disposal.</summary>
internal sealed class LabelIndex : ILabelIndex, IDisposable
{
    private const int MostRememberedPages = 1000;

    private readonly DirectoryReader _reader;
    private readonly IndexSearcher _searcher;
    private readonly LabelCoverage _coverage;
    private readonly Func<string, string> _fold;
    private readonly IndexedWords _vocabulary;
    private readonly int[] _ranks;
    private readonly ConcurrentDictionary<(string? Class, int Count), IReadOnlyList<Term>> _firstNodes =
        new();

    /// <summary>Opens the index, and throws if a checksum shows damage.</summary>
    public LabelIndex(Directory directory, LabelCoverage coverage, Func<string, string> fold)
    {
        _coverage = coverage;
        _fold = fold;
        _reader = DirectoryReader.Open(directory);
        try
        {
            _ranks = ReadRanks(_reader);
            _vocabulary = new IndexedWords(_reader);
            _searcher = new IndexSearcher(_reader);
        }
        catch
        {
            _reader.Dispose();
            throw;
        }
    }

    /// <summary>What made a read fail, if one did. The index answers nothing from then on.</summary>
    public Exception? Damage { get; private set; }

    public long Count => _coverage.Count;

    public bool IsWhole => _coverage.IsWhole;

    public IReadOnlyList<string> Predicates => _coverage.Predicates;

    public IReadOnlyList<LabelHit>? Search(LabelQuery query, CancellationToken cancellation) =>
        Read(() => new IndexSearch(_searcher, _ranks, _fold, query).Run(_vocabulary, cancellation));

    public IReadOnlyList<Term>? FirstNodes(string? ofClass, int count)
    {
        if (_firstNodes.Count > MostRememberedPages)
        {
            _firstNodes.Clear();
        }

        return Read(() => _firstNodes.GetOrAdd((ofClass, count), _ => FindFirstNodes(ofClass, count)));
    }

    public void Dispose() => _reader.Dispose();

    private static int[] ReadRanks(DirectoryReader reader)
    {
        var ranks = new int[reader.MaxDoc];
        foreach (var segment in reader.Leaves)
        {
            segment.AtomicReader.CheckIntegrity();
            var values = segment.AtomicReader.GetNumericDocValues(LabelFields.Rank);
            for (var document = 0; document < segment.Reader.MaxDoc; document++)
            {
                ranks[segment.DocBase + document] = (int)values.Get(document);
            }
        }

        return ranks;
    }

    private T? Read<T>(Func<T> read)
        where T : class
    {
        if (Damage is not null || !_reader.TryIncRef())
        {
            return null;
        }

        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // Damaged bytes make Lucene throw exceptions of any type.
            Damage = failure;
            return null;
        }
        finally
        {
            _reader.DecRef();
        }
    }

    private List<Term> FindFirstNodes(string? ofClass, int count)
    {
        var members = ofClass is null ? null : MembersOf(ofClass);
        var nodes = MultiFields.GetTerms(_reader, LabelFields.Node)?.GetEnumerator() ?? TermsEnum.EMPTY;
        var first = new List<Term>();
        DocsEnum? documents = null;
        while (first.Count < count && nodes.MoveNext())
        {
            documents = nodes.Docs(null, documents, DocsFlags.NONE);
            var isMember = members?.Get(documents.NextDoc()) ?? true;
            if (isMember && LabelFields.ReadNode(nodes.Term.Utf8ToString()) is { IsIri: true } iri)
            {
                first.Add(iri);
            }
        }

        return first;
    }

    private FixedBitSet MembersOf(string type)
    {
        var members = new FixedBitSet(_reader.MaxDoc);
        var term = new BytesRef(type);
        var documents = MultiFields.GetTermDocsEnum(_reader, null, LabelFields.Class, term, DocsFlags.NONE);
        if (documents is not null)
        {
            members.Or(documents);
        }

        return members;
    }
}
