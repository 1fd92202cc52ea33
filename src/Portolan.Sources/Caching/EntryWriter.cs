using System.Buffers;
using System.Text;
using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>Writes the numbers, texts and terms of a cache entry, for <see cref="EntryReader"/>.</summary>
internal sealed class EntryWriter
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    public ReadOnlySpan<byte> Written => _bytes.WrittenSpan;

    /// <summary>What has been written. The writer is then empty again.</summary>
    public byte[] Take()
    {
        var bytes = Written.ToArray();
        Reset();
        return bytes;
    }

    public void Reset() => _bytes.ResetWrittenCount();

    /// <summary>Seven bits to a byte, lowest first.</summary>
    public void Number(long value)
    {
        var span = _bytes.GetSpan(10);
        var length = 0;
        for (; value >= 0x80; value >>= 7)
        {
            span[length++] = (byte)(value | 0x80);
        }

        span[length] = (byte)value;
        _bytes.Advance(length + 1);
    }

    public void Bytes(ReadOnlySpan<byte> bytes)
    {
        Number(bytes.Length);
        _bytes.Write(bytes);
    }

    public void Text(string text)
    {
        Number(Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, _bytes);
    }

    public void Texts(IReadOnlyList<string> texts)
    {
        Number(texts.Count);
        foreach (var text in texts)
        {
            Text(text);
        }
    }

    public void Term(int id, TermTable terms)
    {
        if (id == IGraphSource.Unbound)
        {
            Number(EntryReader.Unbound);
            return;
        }

        Term(terms[id]);
    }

    private void Term(Term term)
    {
        if (term.Parts is { } parts)
        {
            Number(EntryReader.TripleTerm);
            Term(parts.Subject);
            Term(parts.Predicate);
            Term(parts.Target);
            return;
        }

        Number((int)term.Kind);
        Text(term.Value);
        if (term.IsLiteral)
        {
            Text(term.LanguageAndDirection ?? "");
            Text(term.Datatype ?? "");
        }
    }
}
