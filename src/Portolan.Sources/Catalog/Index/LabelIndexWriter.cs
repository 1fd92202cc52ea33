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
    private readonly TermsField _node = new(LabelFields.Node);
    private readonly TermsField _classes = new(LabelFields.Class);
    private readonly TermsField _whole = new(LabelFields.Whole);
    private readonly TermsField _words = new(LabelFields.Word);
    private readonly TermsField _starts = new(LabelFields.Start);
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
        _node.Dispose();
        _classes.Dispose();
        _whole.Dispose();
        _words.Dispose();
        _starts.Dispose();
    }

    private static void Store(Document document, string field, string? value)
    {
        if (value is not null)
        {
            document.Add(new StoredField(field, value));
        }
    }

    private static void AddIri(Document document, TermsField field, string iri)
    {
        Store(document, field.Field.Name, iri);
        if (iri.Length <= LongestIri)
        {
            field.Add(iri);
        }
    }

    private void Add(NamedNode node, Term label, string? predicate)
    {
        var document = new Document
        {
            _node.Field,
            _classes.Field,
            _whole.Field,
            _words.Field,
            _starts.Field,
            new StoredField(LabelFields.Text, label.Value),
            new StoredField(LabelFields.Links, node.Links),
            new NumericDocValuesField(LabelFields.Rank, LabelFields.RankOf(node.Links, label.Value.Length)),
        };
        Store(document, LabelFields.Language, label.LanguageAndDirection);
        Store(document, LabelFields.Predicate, predicate);
        AddIri(document, _node, LabelFields.Spell(node.Node));
        foreach (var type in node.Classes)
        {
            AddIri(document, _classes, type);
        }

        AddWords(_rules.Fold(label.Value));
        _writer.AddDocument(document);
    }

    private void AddWords(string folded)
    {
        _whole.Add(LabelFields.HashOf(folded));
        foreach (var (word, isSpaceless) in LabelWords.OfLabel(folded))
        {
            _words.Add(word);
            var longestStart = isSpaceless ? 0 : Math.Min(word.Length, LabelFields.LongestStart);
            for (var length = 1; length <= longestStart; length++)
            {
                _starts.Add(word[..length]);
            }
        }
    }
}
