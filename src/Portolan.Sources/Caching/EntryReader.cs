using System.Text;
using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>Reads what <see cref="EntryWriter"/> wrote.</summary>
/// <remarks>Bytes that it did not write end in an <see cref="InvalidDataException"/>.</remarks>
internal ref struct EntryReader(ReadOnlySpan<byte> bytes)
{
    public const int Unbound = 3;
    public const int TripleTerm = 4;

    private ReadOnlySpan<byte> _rest = bytes;

    public readonly bool AtEnd => _rest.IsEmpty;

    public long Number()
    {
        long value = 0;
        for (var shift = 0; shift < 63 && !_rest.IsEmpty; shift += 7)
        {
            var next = _rest[0];
            _rest = _rest[1..];
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException();
    }

    /// <summary>The number of things that follow, each of which takes a byte at least.</summary>
    public int Count()
    {
        var count = Number();
        if (count > _rest.Length)
        {
            throw new InvalidDataException();
        }

        return (int)count;
    }

    public ReadOnlySpan<byte> Bytes()
    {
        var length = Count();
        var bytes = _rest[..length];
        _rest = _rest[length..];
        return bytes;
    }

    public string Text() => Encoding.UTF8.GetString(Bytes());

    public string[] Texts()
    {
        var texts = new string[Count()];
        for (var i = 0; i < texts.Length; i++)
        {
            texts[i] = Text();
        }

        return texts;
    }

    public int Term(TermTable terms) =>
        Number() switch
        {
            (int)TermKind.Iri => terms.InternIri(Bytes()),
            Unbound => IGraphSource.Unbound,
            var tag => terms.Intern(TermAfter(tag, depth: 0)),
        };

    private Term TermAfter(long tag, int depth) =>
        tag switch
        {
            (int)TermKind.Iri => Graphs.Term.Iri(Text()),
            (int)TermKind.Blank => Graphs.Term.Blank(Text()),
            (int)TermKind.Literal => Graphs.Term.Literal(Text(), Text(), Text()),
            TripleTerm when depth < TripleParts.MaxDepth => Graphs.Term.Triple(
                TermAfter(Number(), depth + 1),
                TermAfter(Number(), depth + 1),
                TermAfter(Number(), depth + 1)
            ),
            _ => throw new InvalidDataException(),
        };
}
