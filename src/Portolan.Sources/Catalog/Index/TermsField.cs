using Lucene.Net.Analysis;
using Lucene.Net.Analysis.TokenAttributes;
using Lucene.Net.Documents;
using Lucene.Net.Index;

namespace Portolan.Sources.Catalog.Index;

/// <summary>A field whose terms are indexed as they are given. It is filled anew for each document.</summary>
/// <remarks>Lucene makes a token stream for each new field, which takes far longer than indexing a term.</remarks>
internal sealed class TermsField : TokenStream
{
    private static readonly FieldType Type = new FieldType
    {
        IsIndexed = true,
        IsTokenized = true,
        OmitNorms = true,
        IndexOptions = IndexOptions.DOCS_ONLY,
    }.Freeze();

    private readonly Queue<string> _terms = new();
    private readonly ICharTermAttribute _term;

    public TermsField(string name)
    {
        _term = AddAttribute<ICharTermAttribute>();
        Field = new Field(name, this, Type);
    }

    /// <summary>What to add to the document. Indexing it takes the terms out.</summary>
    public Field Field { get; }

    public void Add(string term) => _terms.Enqueue(term);

    public override bool IncrementToken()
    {
        if (!_terms.TryDequeue(out var term))
        {
            return false;
        }

        ClearAttributes();
        _term.Append(term);
        return true;
    }
}
