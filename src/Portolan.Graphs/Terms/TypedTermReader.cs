namespace Portolan.Graphs;

/// <summary>Reads a literal or triple term as users type it: as in N-Triples, but with prefixed names too.</summary>
internal sealed class TypedTermReader(string text, Prefixes prefixes)
{
    private int _position;

    /// <summary>How many characters have been read.</summary>
    public int Position => _position;

    private ReadOnlySpan<char> Rest => text.AsSpan(_position);

    /// <summary>Reads a literal that is the whole text.</summary>
    public Term ReadWholeLiteral()
    {
        var lexical = ReadQuoted();
        if (Take("^^"))
        {
            return Term.Literal(lexical, datatype: prefixes.ReadIri(Rest.ToString()));
        }

        var literal = Term.Literal(lexical, ReadLanguage());
        return Rest.IsEmpty ? literal : throw NotLiteral();
    }

    /// <summary>Reads a triple term that is the whole text.</summary>
    public Term ReadWholeTriple()
    {
        var triple = ReadTriple();
        return Rest.IsEmpty ? triple : throw NotTriple();
    }

    /// <summary>Reads the triple term that opens the text, in the brackets of RDF 1.2 or of RDF-star.</summary>
    public Term ReadTriple() => ReadTriple(depth: 1);

    private Term ReadTriple(int depth)
    {
        if (depth > TripleParts.MaxDepth)
        {
            throw PortolanException.BadRequest(TripleParts.TooDeep);
        }

        Expect("<<");
        var closing = Take("(") ? ")>>" : ">>";
        var subject = ReadPart(depth);
        var predicate = ReadPart(depth);
        var target = ReadPart(depth);
        SkipSpace();
        Expect(closing);
        return predicate.IsIri ? Term.Triple(subject, predicate, target) : throw NotTriple();
    }

    private Term ReadPart(int depth)
    {
        SkipSpace();
        if (Rest.StartsWith("<<"))
        {
            return ReadTriple(depth + 1);
        }

        if (Take("_:"))
        {
            return Term.Blank(ReadWord());
        }

        if (!Rest.StartsWith('"'))
        {
            return Term.Iri(ReadIri());
        }

        var lexical = ReadQuoted();
        return Take("^^")
            ? Term.Literal(lexical, datatype: ReadIri())
            : Term.Literal(lexical, ReadLanguage());
    }

    private string ReadIri()
    {
        if (!Take("<"))
        {
            var name = ReadWord();
            return name == "a" ? Rdf.Type.Value : prefixes.ReadIri(name);
        }

        var length = Rest.IndexOf('>');
        if (length < 0)
        {
            throw NotTriple();
        }

        var iri = TermSyntax.UnescapeIri(Rest[..length]) ?? throw NotTriple();
        _position += length + 1;
        return iri;
    }

    private string ReadWord()
    {
        var start = _position;
        while (!Rest.IsEmpty && !char.IsWhiteSpace(Rest[0]) && !Rest.StartsWith(")>>") && Rest[0] != '>')
        {
            _position++;
        }

        return _position > start ? text[start.._position] : throw NotTriple();
    }

    private string ReadQuoted()
    {
        var lexical = TermSyntax.Unquote(Rest, out var length) ?? throw NotLiteral();
        _position += length;
        return lexical;
    }

    private string? ReadLanguage()
    {
        if (!Take("@"))
        {
            return null;
        }

        var start = _position;
        while (!Rest.IsEmpty && (char.IsAsciiLetterOrDigit(Rest[0]) || Rest[0] == '-'))
        {
            _position++;
        }

        return _position > start ? text[start.._position] : throw NotLiteral();
    }

    private void SkipSpace() => _position = text.Length - Rest.TrimStart().Length;

    private bool Take(string symbol)
    {
        if (!Rest.StartsWith(symbol))
        {
            return false;
        }

        _position += symbol.Length;
        return true;
    }

    private void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw NotTriple();
        }
    }

    private PortolanException NotLiteral() =>
        PortolanException.BadRequest($"{TermSyntax.Quote(text)} is not a literal as N-Triples writes it.");

    private PortolanException NotTriple() =>
        PortolanException.BadRequest(
            $"{TermSyntax.Quote(text)} is not a triple term. Write it as <<( subject predicate object )>>."
        );
}
