namespace Portolan.Graphs;

/// <summary>The triples of one Turtle statement, with its nested nodes, lists, triple terms, reifiers and annotations.</summary>
internal sealed class TurtleTriples(
    TurtleLexer lexer,
    TurtleTerms terms,
    TurtleDialect dialect,
    RdfDocument document
)
{
    private static readonly Term SameAs = Term.Iri(Owl.Namespace + "sameAs");

    private int _depth;

    /// <summary>The statements that have been read since <see cref="Reset"/>.</summary>
    public List<Statement> Found { get; } = [];

    /// <summary>The graph that statements go into.</summary>
    public Term? Graph { get; set; }

    public void Reset()
    {
        Found.Clear();
        _depth = 0;
    }

    public Term ReadSubject()
    {
        if (lexer.Sees("<<("))
        {
            throw lexer.Fault("A triple term cannot be a subject. Write << s p o >> to describe a triple.");
        }

        return ReadResource("a subject");
    }

    public void ReadProperties(Term subject)
    {
        ReadProperty(subject);
        while (lexer.Accept(";"))
        {
            dialect.UsesTurtle("';'");
            var isEmptyEntry = lexer.Next() is ';' or '.' or ']' or '}' or '|';
            if (!isEmptyEntry)
            {
                ReadProperty(subject);
            }
        }
    }

    private void ReadProperty(Term subject)
    {
        if (lexer.AcceptWord("is"))
        {
            ReadInverseProperty(subject);
            return;
        }

        var predicate = ReadVerb();
        do
        {
            var target = ReadObject();
            Add(subject, predicate, target);
            ReadAnnotations(subject, predicate, target);
        } while (AcceptComma());
    }

    private void ReadInverseProperty(Term target)
    {
        dialect.UsesN3();
        var predicate = ReadPredicate();
        if (!lexer.AcceptWord("of"))
        {
            throw lexer.Expected("'of'");
        }

        do
        {
            Add(ReadSubject(), predicate, target);
        } while (AcceptComma());
    }

    private bool AcceptComma()
    {
        if (!lexer.Accept(","))
        {
            return false;
        }

        dialect.UsesTurtle("','");
        return true;
    }

    private Term ReadVerb()
    {
        if (lexer.Sees("=>"))
        {
            throw terms.NotRdf();
        }

        if (lexer.Accept("="))
        {
            dialect.UsesN3();
            return SameAs;
        }

        if (lexer.AcceptWord("has"))
        {
            dialect.UsesN3();
        }

        return ReadPredicate();
    }

    private Term ReadPredicate()
    {
        if (lexer.AcceptWord("a"))
        {
            dialect.UsesTurtle("'a'");
            return Rdf.Type;
        }

        var predicate = terms.ReadName("a predicate");
        return predicate.IsIri ? predicate : throw lexer.Fault("A blank node cannot be a predicate.");
    }

    private Term ReadObject()
    {
        if (lexer.Sees("<<("))
        {
            return ReadTripleTerm();
        }

        return terms.TryReadLiteral() ?? ReadResource("an object");
    }

    private Term ReadResource(string expected) =>
        lexer.Next() switch
        {
            '[' => ReadBlankNode(),
            '(' => ReadList(),
            '<' when lexer.Sees("<<") => ReadReifiedTriple(),
            _ => terms.ReadName(expected),
        };

    private Term ReadBlankNode()
    {
        dialect.UsesTurtle("'[ ]'");
        Open("[");
        var node = document.NewBlank();
        if (lexer.Next() != ']')
        {
            ReadProperties(node);
        }

        Close("]");
        return node;
    }

    private Term ReadList()
    {
        dialect.UsesTurtle("lists");
        Open("(");
        var items = new List<Term>();
        while (lexer.Next() != ')')
        {
            items.Add(ReadObject());
        }

        Close(")");
        return document.AddList(items, Graph, Found);
    }

    private Term ReadTripleTerm()
    {
        Open("<<(");
        var subject = ReadSimpleNode("a subject");
        var predicate = ReadPredicate();
        var target = lexer.Sees("<<(")
            ? ReadTripleTerm()
            : terms.TryReadLiteral() ?? ReadSimpleNode("an object");
        Close(")>>");
        return document.TripleTerm(subject, predicate, target, lexer.Line);
    }

    /// <summary>Reads <c>&lt;&lt; s p o ~ r &gt;&gt;</c>, which stands for a reifier of the triple and does not assert it.</summary>
    private Term ReadReifiedTriple()
    {
        dialect.UsesTurtle("'<< >>'");
        Open("<<");
        var subject = lexer.Sees("<<") ? ReadSubject() : ReadSimpleNode("a subject");
        var predicate = ReadPredicate();
        var target = lexer.Sees("<<") ? ReadObject() : terms.TryReadLiteral() ?? ReadSimpleNode("an object");
        var reifier = lexer.Accept("~") ? ReadReifier() : document.NewBlank();
        Close(">>");
        Add(reifier, Rdf.Reifies, document.TripleTerm(subject, predicate, target, lexer.Line));
        return reifier;
    }

    /// <summary>Reads any reifiers and annotation blocks. A block describes the reifier just before it, or else a new one.</summary>
    private void ReadAnnotations(Term subject, Term predicate, Term target)
    {
        while (lexer.Next() == '~' || lexer.Sees("{|"))
        {
            dialect.UsesTurtle("annotations");
            var reifier = lexer.Accept("~") ? ReadReifier() : document.NewBlank();
            Add(reifier, Rdf.Reifies, document.TripleTerm(subject, predicate, target, lexer.Line));
            if (lexer.Sees("{|"))
            {
                Open("{|");
                ReadProperties(reifier);
                Close("|}");
            }
        }
    }

    private Term ReadReifier()
    {
        var next = lexer.Next();
        var isNamed = next is '<' or '[' or ':' || TurtleNames.Continues(next);
        return isNamed ? ReadSimpleNode("a reifier") : document.NewBlank();
    }

    /// <summary>Reads an IRI or a blank node that has no properties of its own.</summary>
    private Term ReadSimpleNode(string expected)
    {
        if (!lexer.Accept("["))
        {
            return terms.ReadName(expected);
        }

        dialect.UsesTurtle("'[ ]'");
        lexer.Expect("]");
        return document.NewBlank();
    }

    private void Open(string bracket)
    {
        lexer.Expect(bracket);
        if (++_depth > RdfDocument.MaxDepth)
        {
            throw lexer.Fault($"Brackets nest more than {RdfDocument.MaxDepth} deep.");
        }
    }

    private void Close(string bracket)
    {
        lexer.Expect(bracket);
        _depth--;
    }

    private void Add(Term subject, Term predicate, Term target) =>
        Found.Add(new Statement(subject, predicate, target, Graph));
}
