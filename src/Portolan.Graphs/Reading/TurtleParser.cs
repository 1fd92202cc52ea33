namespace Portolan.Graphs;

/// <summary>Turtle, TriG, N-Triples, N-Quads and the part of N3 that is RDF, as one grammar.</summary>
/// <remarks>dotNetRDF's parsers pass IRIs through <see cref="Uri"/>, which respells some and refuses others.</remarks>
internal sealed class TurtleParser(TextReader text, RdfDocument document)
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly TurtleLexer _lexer = new(text, document);
    private readonly Dictionary<string, string> _namespaces = [];
    private readonly List<Statement> _found = [];
    private string? _base = document.BaseIri;
    private Term? _graph;
    private bool _inBlock;
    private int _depth;

    public IEnumerable<Statement> Read()
    {
        while (_inBlock || _lexer.Next() != TurtleLexer.End)
        {
            ReadStatement();
            foreach (var statement in _found)
            {
                yield return statement;
            }

            _found.Clear();
        }
    }

    private void ReadStatement()
    {
        if (_inBlock ? _lexer.Accept('}') : _lexer.Accept('{'))
        {
            (_inBlock, _graph) = (!_inBlock, null);
            _ = _inBlock || _lexer.Accept('.');
        }
        else if (_inBlock || !ReadDirective())
        {
            ReadTriplesOrGraphName();
        }
    }

    private bool ReadDirective()
    {
        var dotted = _lexer.Next() == '@';
        if (_lexer.Accept(dotted ? "@prefix" : "prefix", AnyCase))
        {
            _namespaces[_lexer.ReadPrefix("a prefix and ':'")] = ReadIri();
        }
        else if (_lexer.Accept(dotted ? "@base" : "base", AnyCase))
        {
            _base = ReadIri();
        }
        else
        {
            return dotted ? throw _lexer.Expected("@prefix or @base") : false;
        }

        if (!_lexer.Accept('.') && dotted)
        {
            throw _lexer.Expected("'.'");
        }

        return true;
    }

    private void ReadTriplesOrGraphName()
    {
        var named = !_inBlock && _lexer.Accept("graph", AnyCase);
        var subject = ReadResource("a subject");
        if (!_inBlock && _found.Count == 0 && _lexer.Accept('{'))
        {
            (_inBlock, _graph) = (true, subject);
            return;
        }

        if (named)
        {
            throw _lexer.Expected("'{'");
        }

        if (_found.Count == 0 || _lexer.Next() is not ('.' or '}'))
        {
            ReadProperties(subject);
        }

        // Where there are prefixes this is not N-Quads, and a fourth term is a missing comma.
        if (_found is [var triple] && !_inBlock && _namespaces.Count == 0 && _lexer.Next() is '<' or '_')
        {
            var line = _lexer.Line;
            _found[0] = triple with { Graph = ReadResource("a graph") };
            if (_lexer.Next() != '.')
            {
                throw document.Fault("The statement before this term has no closing '.'.", line);
            }
        }

        if (!_lexer.Accept('.') && !(_inBlock && _lexer.Next() == '}'))
        {
            throw _lexer.Expected("'.', ';' or ','");
        }
    }

    private void ReadProperties(Term subject)
    {
        bool more;
        do
        {
            var (predicate, inverse) = ReadVerb();
            do
            {
                var other = inverse ? ReadResource("a subject") : ReadObject();
                _found.Add(
                    inverse ? new(other, predicate, subject, _graph) : new(subject, predicate, other, _graph)
                );
            } while (_lexer.Accept(','));

            for (more = false; _lexer.Accept(';'); )
            {
                more = _lexer.Next() is not ('.' or ']' or '}');
            }
        } while (more);
    }

    private (Term Predicate, bool Inverse) ReadVerb()
    {
        if (_lexer.Accept("a"))
        {
            return (Rdf.Type, false);
        }

        if (_lexer.Accept('='))
        {
            return _lexer.Peek(0) == '>' ? throw NotRdf() : (Term.Iri(Owl.Namespace + "sameAs"), false);
        }

        var inverse = !_lexer.Accept("has") && _lexer.Accept("is");
        var predicate = ReadName("a predicate");
        return !predicate.IsIri ? throw _lexer.Fault("A blank node cannot be a predicate.")
            : inverse && !_lexer.Accept("of") ? throw _lexer.Expected("'of'")
            : (predicate, inverse);
    }

    private Term ReadObject() =>
        _lexer.Next() switch
        {
            '"' or '\'' => ReadLiteral(),
            '+' or '-' or '.' or (>= '0' and <= '9') => _lexer.ReadNumber(),
            't' when _lexer.Accept("true") => Term.Of(true),
            'f' when _lexer.Accept("false") => Term.Of(false),
            _ => ReadResource("an object"),
        };

    private Term ReadLiteral()
    {
        var value = _lexer.ReadString();
        if (!_lexer.Accept('^'))
        {
            return Term.Literal(value, language: _lexer.Accept('@') ? _lexer.ReadLanguage() : null);
        }

        _lexer.Expect('^');
        return ReadName("a datatype") is { IsIri: true } datatype
            ? Term.Literal(value, datatype: datatype.Value)
            : throw _lexer.Fault("A blank node cannot be a datatype.");
    }

    private Term ReadResource(string expected)
    {
        if (_lexer.Next() is not ('[' or '('))
        {
            return ReadName(expected);
        }

        if (++_depth > RdfDocument.MaxDepth)
        {
            throw _lexer.Fault($"Brackets nest more than {RdfDocument.MaxDepth} deep.");
        }

        var node = _lexer.Accept('[') ? ReadBlankNode() : ReadList();
        _depth--;
        return node;
    }

    private Term ReadBlankNode()
    {
        var node = document.NewBlank();
        if (_lexer.Next() != ']')
        {
            ReadProperties(node);
        }

        _lexer.Expect(']');
        return node;
    }

    private Term ReadList()
    {
        var items = new List<Term>();
        for (_lexer.Expect('('); !_lexer.Accept(')'); )
        {
            items.Add(ReadObject());
        }

        return document.AddList(items, _graph, _found);
    }

    private Term ReadName(string expected) =>
        _lexer.Next() switch
        {
            '<' when _lexer.Peek(1) == '<' => throw _lexer.Fault(
                "Triple terms (RDF-star) are not supported."
            ),
            '<' => Term.Iri(ReadIri()),
            '{' or '?' => throw NotRdf(),
            _ => _lexer.ReadPrefix(expected) switch
            {
                "_" => _lexer.ReadLocalName() is [_, ..] label
                    ? RdfDocument.Blank(label)
                    : throw _lexer.Expected("a label"),
                var prefix when _namespaces.TryGetValue(prefix, out var start) => Term.Iri(
                    start + _lexer.ReadLocalName()
                ),
                var prefix => throw _lexer.Fault($"The prefix \"{prefix}:\" is not declared."),
            },
        };

    private string ReadIri() =>
        _lexer.ReadIri() is var iri && TermSyntax.IsAbsoluteIri(iri)
            ? iri
            : document.Resolve(iri, _base, _lexer.Line);

    private PortolanException NotRdf() => _lexer.Fault("N3 formulas, rules and variables are not RDF.");
}
