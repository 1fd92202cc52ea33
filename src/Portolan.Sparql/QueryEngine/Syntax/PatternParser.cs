using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.PathSearch;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Reads group graph patterns.</summary>
internal sealed class PatternParser(TokenReader reader)
{
    private bool AtKeyword =>
        reader.IsAny("FILTER", "OPTIONAL", "MINUS", "BIND", "GRAPH", "SERVICE", "VALUES");

    private bool AtEndOfTriples => AtKeyword || reader.Is("}") || (reader.Is("{") && !AtBracesWithinTriples);

    // Several engines take p{1,3}, and an annotation stands between {| and |}.
    private bool AtBracesWithinTriples =>
        reader.Is(",", 1)
        || reader.Is("|", 1)
        || (reader.KindAt(1) == TokenKind.Number && (reader.Is(",", 2) || reader.Is("}", 2)));

    public Group ReadGroup()
    {
        reader.Expect("{");
        if (reader.Is("SELECT"))
        {
            var body = new SelectParser(reader).ReadSubSelect();
            reader.Expect("}");
            return new Group([new SubSelect(body)]);
        }

        List<Pattern> elements = [];
        while (!reader.Take("}"))
        {
            if (AtKeyword || reader.Is("{"))
            {
                elements.Add(ReadElement());
                reader.Take(".");
            }
            else
            {
                elements.AddRange(ReadTriplesBlock());
            }
        }

        return new Group(elements);
    }

    /// <summary>What follows the keyword VALUES.</summary>
    public ValuesPattern ReadValues()
    {
        var isList = reader.Take("(");
        var variables = isList ? ReadVariableList() : [reader.ReadVariable().Name];
        if (variables.Distinct().Count() < variables.Count)
        {
            throw reader.Expected("VALUES whose variables differ");
        }

        List<Term?[]> rows = [];
        reader.Expect("{");
        while (!reader.Take("}"))
        {
            if (isList)
            {
                reader.Expect("(");
            }

            rows.Add([.. variables.Select(_ => reader.Take("UNDEF") ? (Term?)null : reader.ReadTerm())]);
            if (isList)
            {
                reader.Expect(")");
            }
        }

        return new ValuesPattern(variables, rows);
    }

    private List<string> ReadVariableList()
    {
        List<string> variables = [];
        while (!reader.Take(")"))
        {
            variables.Add(reader.ReadVariable().Name);
        }

        return variables;
    }

    private Pattern ReadElement()
    {
        if (reader.Is("{"))
        {
            return ReadGroupOrUnion();
        }

        if (reader.Is("SERVICE"))
        {
            return ReadService();
        }

        return reader.TakeText().ToUpperInvariant() switch
        {
            "FILTER" => ReadFilter(),
            "OPTIONAL" => new OptionalPattern(ReadGroup()),
            "MINUS" => new MinusPattern(ReadGroup()),
            "BIND" => ReadBind(),
            "GRAPH" => new GraphPattern(reader.ReadVarOrIri(), ReadGroup()),
            _ => ReadValues(),
        };
    }

    private Pattern ReadGroupOrUnion()
    {
        List<Group> branches = [ReadGroup()];
        while (reader.Take("UNION"))
        {
            branches.Add(ReadGroup());
        }

        return branches is [var only] ? only : new UnionPattern(branches);
    }

    private FilterPattern ReadFilter()
    {
        if (reader.AtVariable)
        {
            reader.NoteDeviation("FILTER without parentheses");
        }

        return new FilterPattern(new ExpressionParser(reader).ReadConstraint());
    }

    private BindPattern ReadBind()
    {
        reader.Expect("(");
        var value = new ExpressionParser(reader).ReadUpToAs();
        reader.Expect("AS");
        var variable = reader.ReadVariable();
        reader.Expect(")");
        return new BindPattern(new Assignment(variable.Name, value));
    }

    private Pattern ReadService()
    {
        var start = reader.Index;
        reader.Expect("SERVICE");
        var silent = reader.Take("SILENT");
        if (reader.AtPortolanCall())
        {
            return new PortolanService(reader.ReadIri(), silent, ReadGroup());
        }

        if (PathServiceParser.VendorAt(reader) is { } vendor)
        {
            return PathServiceParser.Read(reader, vendor, silent);
        }

        if (!reader.AtIri && !reader.AtVariable)
        {
            throw reader.Expected("an IRI", "a variable");
        }

        reader.Skip();
        if (!reader.Is("{"))
        {
            throw reader.Expected("{");
        }

        reader.Skip();
        var refusal = PortolanException.BadRequest(
            "Portolan opens no address that a query names. Only an endpoint can call another SERVICE, "
                + "and that cannot hold Portolan's functions."
        );
        return new ForeignService(silent, reader.VendorTextSince(start, refusal));
    }

    private List<Pattern> ReadTriplesBlock()
    {
        var start = reader.Index;
        try
        {
            return ReadStandardTriples();
        }
        catch (PortolanException error) when (!reader.AtEnd)
        {
            reader.Index = start;
            do
            {
                reader.Skip();
            } while (!AtEndOfTriples);
            reader.NoteDeviation(error.Message);
            return [new VendorTriples(reader.VendorTextSince(start, error))];
        }
    }

    private List<Pattern> ReadStandardTriples()
    {
        if (reader.AtEnd)
        {
            throw reader.Expected("}");
        }

        List<Pattern> triples = [];
        do
        {
            triples.AddRange(TriplesParser.ReadSameSubject(reader));
        } while (reader.Take(".") && !AtEndOfTriples);
        return AtEndOfTriples ? triples : throw reader.Expected(".", ";", ",", "}");
    }
}
