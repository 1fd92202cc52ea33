namespace Portolan.Graphs;

/// <summary>The directives of Turtle, and the terms that they give a meaning: IRIs, labelled blank nodes and literals.</summary>
internal sealed class TurtleTerms(TurtleLexer lexer, TurtleDialect dialect, RdfDocument document)
{
    private readonly Dictionary<string, string> _namespaces = [];
    private string? _base = document.BaseIri;

    public bool TryReadDirective()
    {
        if (lexer.Next() == '@')
        {
            ReadDottedDirective();
            return true;
        }

        if (lexer.Next() == '<' || !TryReadDirective("", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        if (lexer.Accept("."))
        {
            lexer.Warn("A directive without '@' takes no '.'. The dot is ignored.");
        }

        return true;
    }

    /// <summary>Reads an IRI, a prefixed name or a blank node's label.</summary>
    public Term ReadName(string expected)
    {
        switch (lexer.Next())
        {
            case '<' when lexer.Sees("<<"):
                throw lexer.Expected(expected);
            case '<':
                return Term.Iri(ReadIri());
            case '{' or '?':
                throw NotRdf();
            case '_' when lexer.Accept("_:"):
                return document.Blank(lexer.ReadLabel(endsAtColon: _namespaces.ContainsKey("")));
        }

        var prefix = lexer.ReadPrefix(expected);
        if (!_namespaces.TryGetValue(prefix, out var start))
        {
            throw lexer.Fault($"The prefix \"{prefix}:\" is not declared.");
        }

        return Term.Iri(lexer.ReadLocalName(start));
    }

    /// <summary>Reads a literal, if one is next.</summary>
    public Term? TryReadLiteral()
    {
        var next = lexer.Next();
        if (next is '"' or '\'')
        {
            return ReadQuotedLiteral();
        }

        Term? bare = next switch
        {
            '+' or '-' or '.' or (>= '0' and <= '9') => lexer.ReadNumber(),
            't' when lexer.AcceptWord("true") => Term.Of(true),
            'f' when lexer.AcceptWord("false") => Term.Of(false),
            _ => null,
        };
        if (bare is not null)
        {
            dialect.UsesTurtle("bare numbers or booleans");
        }

        return bare;
    }

    public PortolanException NotRdf() => lexer.Fault("N3 formulas, rules and variables are not RDF.");

    private void ReadDottedDirective()
    {
        if (!TryReadDirective("@", StringComparison.Ordinal))
        {
            var line = lexer.Line;
            if (!TryReadDirective("@", StringComparison.OrdinalIgnoreCase))
            {
                throw lexer.Expected("@prefix, @base or @version");
            }

            document.Warn("A directive with '@' is written in lower case. It is read as if it were.", line);
        }

        lexer.Expect(".");
    }

    private bool TryReadDirective(string sign, StringComparison comparison)
    {
        if (lexer.AcceptWord(sign + "prefix", comparison))
        {
            ReadPrefixDeclaration();
            return true;
        }

        if (lexer.AcceptWord(sign + "base", comparison))
        {
            dialect.UsesTurtle("base");
            _base = ReadIri();
            return true;
        }

        if (lexer.AcceptWord(sign + "version", comparison))
        {
            ReadVersion();
            return true;
        }

        return false;
    }

    private void ReadPrefixDeclaration()
    {
        dialect.UsesTurtle("prefixes");
        var prefix = lexer.ReadPrefix("a prefix and ':'");
        if (!TurtleNames.IsPrefix(prefix))
        {
            lexer.Warn($"\"{prefix}:\" is not a prefix that Turtle allows.");
        }

        _namespaces[prefix] = ReadIri();
        dialect.HasPrefixes = true;
        document.DeclarePrefix(prefix, _namespaces[prefix]);
    }

    private void ReadVersion()
    {
        if (lexer.Next() is not ('"' or '\'') || lexer.AtLongString)
        {
            throw lexer.Expected("a version in quotes");
        }

        lexer.ReadString();
    }

    private Term ReadQuotedLiteral()
    {
        if (!lexer.AtPlainString)
        {
            dialect.UsesTurtle("single or triple quotes");
        }

        var value = lexer.ReadString();
        if (lexer.Accept("@"))
        {
            return Term.Literal(value, lexer.ReadLanguage());
        }

        if (!lexer.Accept("^^"))
        {
            return Term.Literal(value);
        }

        var datatype = ReadName("a datatype");
        if (!datatype.IsIri)
        {
            throw lexer.Fault("A blank node cannot be a datatype.");
        }

        if (datatype.Value is Rdf.Namespace + "langString" or Rdf.Namespace + "dirLangString")
        {
            lexer.Warn(
                "A literal has the datatype of texts in a language, but no language. It is kept as it is."
            );
        }

        return Term.Literal(value, datatype: datatype.Value);
    }

    private string ReadIri()
    {
        var iri = lexer.ReadIri();
        if (TermSyntax.IsAbsoluteIri(iri))
        {
            return iri;
        }

        dialect.UsesRelativeIri();
        return document.Resolve(iri, _base, lexer.Line);
    }
}
