using System.Buffers;
using System.Text;
using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Util;

namespace Portolan.Sources.Catalog.Index;

/// <summary>The distinct words of an index as lines of one text, since Lucene cannot find the middle of a word quickly.</summary>
internal sealed class IndexedWords
{
    private const byte LineEnd = (byte)'\n';
    private const int MostBytes = 64 << 20;
    private const int MostMatches = 1000;

    private readonly byte[] _lines;

    public IndexedWords(IndexReader reader)
    {
        var lines = new ArrayBufferWriter<byte>();
        var words = MultiFields.GetTerms(reader, LabelFields.Word)?.GetEnumerator() ?? TermsEnum.EMPTY;
        while (lines.WrittenCount < MostBytes && words.MoveNext())
        {
            lines.Write(words.Term.Bytes.AsSpan(words.Term.Offset, words.Term.Length));
            lines.Write([LineEnd]);
        }

        _lines = lines.WrittenSpan.ToArray();
    }

    /// <summary>The labels with a word that holds the text after its first letter, or null if there is no such word.</summary>
    public Query? Inside(string text)
    {
        var wanted = Encoding.UTF8.GetBytes(text);
        var words = new List<BytesRef>();
        var position = 0;
        while (words.Count < MostMatches && _lines.AsSpan(position).IndexOf(wanted) is >= 0 and var distance)
        {
            var found = position + distance;
            var start = _lines.AsSpan(0, found).LastIndexOf(LineEnd) + 1;
            position = found + _lines.AsSpan(found).IndexOf(LineEnd);
            if (found > start)
            {
                words.Add(new BytesRef(_lines, start, position - start));
            }
        }

        return words.Count == 0 ? null : new ConstantScoreQuery(new AnyWord(words));
    }

    private sealed class AnyWord(List<BytesRef> words) : Filter
    {
        public override DocIdSet GetDocIdSet(AtomicReaderContext context, IBits acceptDocs)
        {
            var documents = new FixedBitSet(context.Reader.MaxDoc);
            var terms = context.AtomicReader.GetTerms(LabelFields.Word)?.GetEnumerator();
            foreach (var word in words)
            {
                if (terms is not null && terms.SeekExact(word))
                {
                    documents.Or(terms.Docs(acceptDocs, null, DocsFlags.NONE));
                }
            }

            return documents;
        }
    }
}
