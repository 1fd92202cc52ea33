using Lucene.Net.Analysis.Core;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Util;
using Directory = Lucene.Net.Store.Directory;
using Term = Portolan.Graphs.Term;

namespace Portolan.Sources.Catalog.Index;

/// <summary>A node with all that the index keeps of it.</summary>
internal sealed record NamedNode(Term Node)
{
    public HashSet<(string Predicate, Term Text)> Labels { get; } = [];

    public HashSet<string> Classes { get; } = [];

    /// <summary>A number of incoming triples that it has at least.</summary>
    public long Links { get; init; }
}

/// <summary>Writes the index. Whatever was added after the last checkpoint is dropped when it is closed or killed.</summary>
internal sealed class LabelIndexWriter : IDisposable
{
    private const string CheckpointKey = "checkpoint";

    // Lucene refuses a term of more than 32,766 bytes.
    private const int LongestIri = 8000;

    private readonly KeywordAnalyzer _analyzer = new();
    private readonly IndexWriter _writer;
    private readonly ILabelRules _rules;

    public LabelIndexWriter(Directory directory, ILabelRules rules)
    {
        _rules = rules;
        _writer = new IndexWriter(
            directory,
            new IndexWriterConfig(LuceneVersion.LUCENE_48, _analyzer)
            {
                // Merging on the caller's thread makes it part of the work that yields to users' requests.
                MergeScheduler = new SerialMergeScheduler(),
                CheckIntegrityAtMerge = true,
            }
        );
    }

    /// <summary>What was last given to <see cref="Commit"/>, by this process or an earlier one.</summary>
    public string? Checkpoint => _writer.CommitData.TryGetValue(CheckpointKey, out var text) ? text : null;

    public void Add(NamedNode node)
    {
        foreach (var (predicate, text) in node.Labels)
        {
            Add(node, text, predicate);
        }

        if (node.Labels.Count == 0 && node.Node.IsIri)
        {
            foreach (var name in _rules.LocalNames(node.Node))
            {
                Add(node, name, predicate: null);
            }
        }
    }

    public void Commit(string checkpoint)
    {
        _writer.SetCommitData(new Dictionary<string, string> { [CheckpointKey] = checkpoint });
        _writer.Commit();
    }

    public void Dispose()
    {
        _writer.Rollback();
        _analyzer.Dispose();
    }

    private static void Store(Document document, string field, string? value)
    {
        if (value is not null)
        {
            document.Add(new StoredField(field, value));
        }
    }

    private static Field IriField(string field, string iri) =>
        iri.Length > LongestIri ? new StoredField(field, iri) : new StringField(field, iri, Field.Store.YES);

    private void Add(NamedNode node, Term label, string? predicate)
    {
        var folded = _rules.Fold(label.Value);
        var document = new Document
        {
            IriField(LabelFields.Node, LabelFields.Spell(node.Node)),
            new StoredField(LabelFields.Text, label.Value),
            new StoredField(LabelFields.Links, node.Links),
            new StringField(LabelFields.Whole, LabelFields.HashOf(folded), Field.Store.NO),
            new NumericDocValuesField(LabelFields.Rank, LabelFields.RankOf(node.Links, label.Value.Length)),
        };
        Store(document, LabelFields.Language, label.LanguageAndDirection);
        Store(document, LabelFields.Predicate, predicate);
        foreach (var type in node.Classes)
        {
            document.Add(IriField(LabelFields.Class, type));
        }

        foreach (var (word, isSpaceless) in LabelWords.OfLabel(folded))
        {
            document.Add(new StringField(LabelFields.Word, word, Field.Store.NO));
            var longestStart = isSpaceless ? 0 : Math.Min(word.Length, LabelFields.LongestStart);
            for (var length = 1; length <= longestStart; length++)
            {
                document.Add(new StringField(LabelFields.Start, word[..length], Field.Store.NO));
            }
        }

        _writer.AddDocument(document);
    }
}
