namespace Portolan.Graphs;

/// <summary>Turtle, TriG, N-Triples, N-Quads and the part of N3 that is RDF, as one grammar.</summary>
/// <remarks>dotNetRDF's parsers pass IRIs through <see cref="Uri"/>, which respells some and refuses others.</remarks>
internal sealed class TurtleParser
{
    private readonly RdfDocument _document;
    private readonly TextCursor _cursor;
    private readonly TurtleLexer _lexer;
    private readonly TurtleDialect _dialect;
    private readonly TurtleTerms _terms;
    private readonly TurtleTriples _triples;
    private bool _inBlock;

    public TurtleParser(TextReader text, RdfDocument document)
    {
        _document = document;
        _cursor = new TextCursor(text, document);
        _lexer = new TurtleLexer(_cursor, document);
        _dialect = new TurtleDialect(_lexer, document);
        _terms = new TurtleTerms(_lexer, _dialect, document);
        _triples = new TurtleTriples(_lexer, _terms, _dialect, document);
    }

    public IEnumerable<Statement> Read()
    {
        while (_lexer.Next() != TextCursor.End)
        {
            if (_document.Options.SkipsBadLines)
            {
                ReadOrSkipStatement();
            }
            else
            {
                ReadOrRefuseStatement();
            }

            foreach (var statement in _triples.Found)
            {
                yield return statement;
            }

            _triples.Reset();
        }

        if (_inBlock)
        {
            EndInsideBlock();
        }
    }

    private void EndInsideBlock()
    {
        if (!_document.Options.SkipsBadLines)
        {
            throw _lexer.Expected("'}'");
        }

        _lexer.Warn("The document ends inside a graph block.");
    }

    private void ReadOrRefuseStatement()
    {
        try
        {
            ReadStatement();
        }
        catch (DocumentException fault)
        {
            fault.IsSkippable = true;
            throw;
        }
    }

    private void ReadOrSkipStatement()
    {
        _cursor.Mark();
        try
        {
            ReadStatement();
            if (_triples.Found.Exists(HasBadBytes))
            {
                throw _lexer.Fault("Some bytes are not text in the file's encoding. Save the file as UTF-8.");
            }
        }
        catch (DocumentException fault)
        {
            _triples.Reset();
            _cursor.Rewind();
            _cursor.Unmark();
            SkipStatement(fault.Remark);
        }

        _cursor.Unmark();
    }

    private bool HasBadBytes(Statement statement)
    {
        // A comment may hold such bytes without harm.
        return _cursor.Marked.Contains(DocumentText.BadBytes)
            && statement.ToString().Contains(DocumentText.BadBytes, StringComparison.Ordinal);
    }

    /// <summary>Skips one line of a line-based syntax, or else the lines up to the first dot that ends one after the fault.</summary>
    private void SkipStatement(Remark fault)
    {
        var first = _cursor.Line;
        var last = first;
        var endsStatement = SkipLine();
        if (_dialect.IsLineBased)
        {
            // The line after an unfinished one is not at fault.
            var blamed =
                fault.Line == first
                    ? fault
                    : fault with
                    {
                        Line = first,
                        Message = "The statement is not finished on its line.",
                    };
            _document.Options.Listener?.SkippedLines(blamed, first, lineCount: 1);
            return;
        }

        while (!(endsStatement && last >= fault.Line) && !AtEndOfStatements())
        {
            last = _cursor.Line;
            endsStatement = SkipLine();
        }

        _document.Options.Listener?.SkippedLines(fault, first, last - first + 1);
    }

    private bool AtEndOfStatements() => _lexer.Next() == TextCursor.End || (_inBlock && _lexer.Next() == '}');

    /// <returns>Whether the line ends in a dot, before any comment.</returns>
    private bool SkipLine()
    {
        var line = _cursor.Take(_cursor.DistanceTo(TurtleLexer.LineEnds)).TrimEnd();
        var comment = line.LastIndexOf('#');
        var hasComment =
            comment > 0 && char.IsWhiteSpace(line[comment - 1]) && !line[comment..].Contains('"');
        if (hasComment)
        {
            line = line[..comment].TrimEnd();
        }

        if (_inBlock && line.EndsWith('}') && !line.EndsWith("|}"))
        {
            LeaveBlock();
            return true;
        }

        return line.EndsWith('.');
    }

    private void ReadStatement()
    {
        if (_inBlock)
        {
            ReadInBlock();
        }
        else if (_lexer.Accept("{"))
        {
            EnterBlock(graph: null);
        }
        else if (_lexer.AcceptWord("graph", StringComparison.OrdinalIgnoreCase))
        {
            ReadNamedBlockOpening();
        }
        else if (!_terms.TryReadDirective())
        {
            ReadTriplesOrBlockOpening();
        }
    }

    private void ReadInBlock()
    {
        if (_lexer.Accept("}"))
        {
            LeaveBlock();
            if (_lexer.Accept("."))
            {
                _lexer.Warn("A graph block takes no '.' after it. The dot is ignored.");
            }

            return;
        }

        var opening = _lexer.Next();
        ReadPropertiesOf(_triples.ReadSubject(), opening);
        if (_lexer.Next() != '}')
        {
            ExpectEndOfStatement();
        }
    }

    private void ReadNamedBlockOpening()
    {
        var opening = _lexer.Next();
        var name = _triples.ReadSubject();
        if (!IsGraphName(opening))
        {
            throw _lexer.Fault("A graph's name is an IRI or a blank node.");
        }

        _lexer.Expect("{");
        EnterBlock(name);
    }

    private void ReadTriplesOrBlockOpening()
    {
        var opening = _lexer.Next();
        var subject = _triples.ReadSubject();
        if (IsGraphName(opening) && _lexer.Accept("{"))
        {
            EnterBlock(subject);
            return;
        }

        ReadPropertiesOf(subject, opening);
        if (IsAtFourthTerm())
        {
            ReadFourthTerm();
        }

        ExpectEndOfStatement();
    }

    private bool IsGraphName(int opening) => _triples.Found.Count == 0 && opening != '(';

    /// <param name="opening">The first character of the subject.</param>
    private void ReadPropertiesOf(Term subject, int opening)
    {
        var standsAlone = _triples.Found.Count > 0 && _lexer.Next() is '.' or '}';
        if (!standsAlone)
        {
            _triples.ReadProperties(subject);
        }
        else if (opening == '(')
        {
            _lexer.Warn("A list stands alone, with no predicate. Its own triples are kept.");
        }
    }

    // Where there are prefixes this is not N-Quads, and a fourth term is a missing comma.
    private bool IsAtFourthTerm()
    {
        if (_dialect.HasPrefixes || _lexer.Next() is not ('<' or '_'))
        {
            return false;
        }

        return _triples.Found.Count == 1 || _triples.Found.Count(each => each.Predicate != Rdf.Reifies) == 1;
    }

    private void ReadFourthTerm()
    {
        var line = _lexer.Line;
        var graph = _terms.ReadName("a graph");
        if (_lexer.Next() != '.')
        {
            throw _document.Fault("The statement before this term has no closing '.'.", line);
        }

        _dialect.UsesFourthTerm();
        for (var i = 0; i < _triples.Found.Count; i++)
        {
            _triples.Found[i] = _triples.Found[i] with { Graph = graph };
        }
    }

    private void ExpectEndOfStatement()
    {
        if (!_lexer.Accept("."))
        {
            throw _lexer.Expected("'.', ';' or ','");
        }
    }

    private void EnterBlock(Term? graph)
    {
        _dialect.UsesGraphBlock();
        _inBlock = true;
        _triples.Graph = graph;
    }

    private void LeaveBlock()
    {
        _inBlock = false;
        _triples.Graph = null;
    }
}
