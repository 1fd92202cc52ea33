using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Reads the triple patterns of one subject, with their paths, blank nodes, collections and annotations.</summary>
internal sealed class TriplesParser(TokenReader reader)
{
    private static readonly Constant First = RdfTerm("first");
    private static readonly Constant Rest = RdfTerm("rest");
    private static readonly Constant Nil = RdfTerm("nil");
    private static readonly Constant Reifies = RdfTerm("reifies");

    private readonly List<Pattern> _patterns = [];
    private int _tripleDepth;

    private bool AtVerb => reader.AtVariable || reader.AtIri || reader.IsAny("a", "^", "!", "(");

    public static List<Pattern> ReadSameSubject(TokenReader reader) => new TriplesParser(reader).ReadAll();

    private static Constant RdfTerm(string name) => new(Term.Iri(Rdf.Namespace + name));

    private List<Pattern> ReadAll()
    {
        var subject = ReadNode();
        var mayStandAlone = _patterns.Count > 0;
        if (!mayStandAlone || AtVerb)
        {
            ReadProperties(subject);
        }

        return _patterns;
    }

    private void ReadProperties(VarOrTerm subject)
    {
        ReadVerbAndObjects(subject);
        while (reader.Take(";"))
        {
            if (AtVerb)
            {
                ReadVerbAndObjects(subject);
            }
        }
    }

    private void ReadVerbAndObjects(VarOrTerm subject)
    {
        if (reader.AtVariable)
        {
            ReadObjects(subject, reader.ReadVariable());
            return;
        }

        var path = new PathParser(reader).Read();
        if (path is LinkPath link)
        {
            ReadObjects(subject, new Constant(Term.Iri(link.Iri)));
            return;
        }

        do
        {
            _patterns.Add(new PathPattern(subject, path, ReadNode()));
        } while (reader.Take(","));
    }

    private void ReadObjects(VarOrTerm subject, VarOrTerm predicate)
    {
        do
        {
            var triple = new TriplePattern(subject, predicate, ReadNode());
            _patterns.Add(triple);
            ReadAnnotations(triple);
        } while (reader.Take(","));
    }

    private VarOrTerm ReadNode()
    {
        if (reader.AtVariable)
        {
            return reader.ReadVariable();
        }

        if (reader.Kind == TokenKind.BlankNode)
        {
            return reader.Register(Variable.Anonymous(reader.TakeText()));
        }

        if (reader.Take("["))
        {
            return ReadBlankNode();
        }

        if (reader.Take("("))
        {
            return ReadCollection();
        }

        if (reader.ReadsTripleTerms && reader.Take("<", "<"))
        {
            return reader.Take("(") ? ReadTripleTerm() : ReadReifiedTriple();
        }

        return new Constant(reader.ReadTerm());
    }

    private Variable ReadBlankNode()
    {
        var node = reader.NewAnonymousVariable();
        if (!reader.Is("]"))
        {
            ReadProperties(node);
        }

        reader.Expect("]");
        return node;
    }

    private VarOrTerm ReadCollection()
    {
        var head = NextCell();
        var cell = head;
        while (!reader.Take(")"))
        {
            _patterns.Add(new TriplePattern(cell, First, ReadNode()));
            var next = NextCell();
            _patterns.Add(new TriplePattern(cell, Rest, next));
            cell = next;
        }

        return head;

        VarOrTerm NextCell() => reader.Is(")") ? Nil : reader.NewAnonymousVariable();
    }

    private VarOrTerm ReadTripleTerm()
    {
        var triple = ReadInnerTriple();
        reader.Expect(")", ">", ">");
        return TermOf(triple);
    }

    private VarOrTerm ReadReifiedTriple()
    {
        var triple = ReadInnerTriple();
        var reifier = ReadReifier(triple);
        reader.Expect(">", ">");
        return reifier;
    }

    private TriplePattern ReadInnerTriple()
    {
        if (++_tripleDepth > TripleParts.MaxDepth)
        {
            throw reader.Expected($"triple terms nested at most {TripleParts.MaxDepth} deep");
        }

        var subject = ReadNode();
        var predicate = reader.Take("a") ? new Constant(Rdf.Type) : reader.ReadVarOrIri();
        var triple = new TriplePattern(subject, predicate, ReadNode());
        _tripleDepth--;
        return triple;
    }

    private void ReadAnnotations(TriplePattern triple)
    {
        while (reader.ReadsTripleTerms && (reader.Is("~") || (reader.Is("{") && reader.Is("|", 1))))
        {
            var reifier = ReadReifier(triple);
            if (reader.Take("{", "|"))
            {
                ReadProperties(reifier);
                reader.Expect("|", "}");
            }
        }
    }

    /// <summary>The node after a tilde, or else a new one, with the triple that makes it a reifier.</summary>
    private VarOrTerm ReadReifier(TriplePattern triple)
    {
        var isNamed =
            reader.Take("~") && (reader.AtVariable || reader.AtIri || reader.Kind == TokenKind.BlankNode);
        var reifier = isNamed ? ReadNode() : reader.NewAnonymousVariable();
        _patterns.Add(new TriplePattern(reifier, Reifies, TermOf(triple)));
        return reifier;
    }

    private VarOrTerm TermOf(TriplePattern triple)
    {
        if (triple is { Subject: Constant subject, Predicate: Constant predicate, Object: Constant target })
        {
            return new Constant(Term.Triple(subject.Term, predicate.Term, target.Term));
        }

        var term = reader.NewAnonymousVariable();
        _patterns.Add(new TripleTermPattern(term, triple));
        return term;
    }
}
