using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

/// <summary>
/// A query's text and tokens, with its prologue read. Every part of the query is an <see cref="Excerpt"/> of it.
/// </summary>
internal sealed class QueryText
{
    /// <summary>How deep brackets and operators may nest, which bounds all recursion on a query.</summary>
    public const int MaxDepth = 128;

    // For each token, how many before it an endpoint cannot be sent.
    private readonly int[] _withheldBefore;

    /// <param name="prefixes">Those that the query need not declare.</param>
    /// <param name="mostValues">A VALUES block of more tokens than this is not plain.</param>
    public QueryText(string text, Prefixes prefixes, int mostValues = int.MaxValue)
    {
        (Text, Tokens, Prefixes) = (text, SparqlTokenizer.Tokenize(text), prefixes);
        var reader = new TokenReader(this, 0, Tokens.Count);
        while (ReadDeclaration(reader))
        {
            BodyStart = reader.Index;
        }

        _withheldBefore = new int[Tokens.Count + 1];
        for (var i = 0; i < Tokens.Count; i++)
        {
            _withheldBefore[i + 1] =
                _withheldBefore[i]
                + (i >= BodyStart && (IsPortolanCall(i) || ValuesLength(i) > mostValues) ? 1 : 0);
        }
    }

    public string Text { get; }

    public IReadOnlyList<SparqlToken> Tokens { get; }

    public Prefixes Prefixes { get; private set; }

    public string? Base { get; private set; }

    /// <summary>The first token after the prologue.</summary>
    public int BodyStart { get; }

    /// <summary>The declarations as the client wrote them, vendor pragmas included.</summary>
    public string Prologue => BodyStart == 0 ? "" : new Excerpt(this, 0, BodyStart).Text + "\n";

    public Excerpt Body => new(this, BodyStart, Tokens.Count);

    public bool IsPlain(int start, int end) => _withheldBefore[end] == _withheldBefore[start];

    public bool Is(int index, string spelling) =>
        index >= 0 && index < Tokens.Count && Tokens[index].Is(Text, spelling);

    /// <summary>The IRI that the token names, or null if it is no name, or one that only the endpoint can resolve.</summary>
    public string? IriAt(int index) =>
        (Tokens[index].Kind, CodepointEscapes.Decode(Tokens[index].In(Text).ToString())) switch
        {
            (TokenKind.Iri, var name) => IriReference.Resolve(name[1..^1], Base) ?? name[1..^1],
            (TokenKind.PrefixedName, var name) => Prefixes.Expand(
                name.Replace("\\", "", StringComparison.Ordinal)
            ),
            _ => null,
        };

    private bool ReadDeclaration(TokenReader reader)
    {
        if (reader.Take("PREFIX"))
        {
            var name =
                reader.Kind == TokenKind.PrefixedName
                    ? reader.TakeText()
                    : throw reader.Expected("a prefix and a colon");
            Prefixes = Prefixes.With(name.Split(':')[0], reader.ReadIri());
        }
        else if (reader.Take("BASE"))
        {
            Base = reader.ReadIri();
        }
        else if (reader.Take("DEFINE"))
        {
            reader.TakeText();
            do
            {
                reader.TakeText();
            } while (reader.Take(","));
        }

        return reader.Index > BodyStart;
    }

    private bool IsPortolanCall(int index) =>
        (Is(index + 1, "(") || Is(index - 1, "SERVICE") || Is(index - 1, "SILENT"))
        && Tokens[index].Kind is TokenKind.Iri or TokenKind.PrefixedName
        && IriAt(index)?.StartsWith(Pt.Namespace, StringComparison.Ordinal) == true;

    private int ValuesLength(int index)
    {
        var end = index + 1;
        while (Is(index, "VALUES") && end < Tokens.Count && !Is(end, "}") && !Is(end, "VALUES"))
        {
            end++;
        }

        return end - index;
    }
}
