using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Reads a query into a syntax tree. Triples and expressions in a vendor's syntax are kept as text.</summary>
internal sealed class QueryParser(TokenReader reader)
{
    /// <param name="prefixes">Those that the query need not declare.</param>
    /// <exception cref="PortolanException">The text is not a query.</exception>
    public static Query Parse(string text, Prefixes prefixes, bool readsTripleTerms)
    {
        var reader = new TokenReader(text, prefixes) { ReadsTripleTerms = readsTripleTerms };
        reader.RequireShallowBrackets();
        ReadPrologue(reader);
        var query = new QueryParser(reader).ReadForm();
        if (!reader.AtEnd)
        {
            throw reader.Expected("the end");
        }

        return query with
        {
            Variables = reader.Variables,
            Deviation = reader.Deviation,
        };
    }

    /// <summary>Reads the declarations into <see cref="TokenReader.Prologue"/>.</summary>
    public static void ReadPrologue(TokenReader reader)
    {
        List<string> declared = [];
        List<string> pragmas = [];
        while (true)
        {
            if (reader.Take("PREFIX"))
            {
                declared.Add(ReadPrefix(reader));
            }
            else if (reader.Take("BASE"))
            {
                reader.Prologue = reader.Prologue with { Base = reader.ReadIri() };
            }
            else if (reader.Take("DEFINE"))
            {
                pragmas.Add(ReadPragma(reader));
            }
            else if (reader.Take("VERSION"))
            {
                reader.ReadString();
            }
            else
            {
                break;
            }
        }

        reader.Prologue = reader.Prologue with
        {
            Declared = declared,
            Pragmas = pragmas,
            Text = reader.TextSince(0),
        };
    }

    private static string ReadPrefix(TokenReader reader)
    {
        if (reader.Kind != TokenKind.PrefixedName)
        {
            throw reader.Expected("a prefix and a colon");
        }

        var prefix = reader.TakeText().Split(':')[0];
        var prefixes = reader.Prologue.Prefixes.With(prefix, reader.ReadIri());
        reader.Prologue = reader.Prologue with { Prefixes = prefixes };
        return prefix;
    }

    private static string ReadPragma(TokenReader reader)
    {
        var name = reader.TakeText();
        do
        {
            reader.TakeText();
        } while (reader.Take(","));
        return name;
    }

    private Query ReadForm()
    {
        if (reader.Is("SELECT"))
        {
            var (projection, distinct) = new SelectParser(reader).ReadSelectClause();
            var query = ReadFromAndWhere(QueryForm.Select);
            return query with { Body = query.Body with { Projection = projection, Distinct = distinct } };
        }

        if (reader.Take("ASK"))
        {
            return ReadFromAndWhere(QueryForm.Ask);
        }

        if (reader.Take("CONSTRUCT"))
        {
            return ReadConstruct();
        }

        return reader.Take("DESCRIBE")
            ? ReadDescribe()
            : throw reader.Expected("SELECT", "ASK", "CONSTRUCT", "DESCRIBE");
    }

    private Query ReadFromAndWhere(QueryForm form)
    {
        var dataset = ReadDataset();
        var clauses = new SelectParser(reader);
        var lacksWhere = form == QueryForm.Describe && !reader.IsAny("WHERE", "{");
        var body = lacksWhere ? clauses.ReadModifiers(new Group([])) : clauses.ReadWhere();
        return new Query(reader.Prologue, form, dataset, body);
    }

    private Dataset ReadDataset()
    {
        List<string> merged = [];
        List<string> named = [];
        while (reader.Take("FROM"))
        {
            var graphs = reader.Take("NAMED") ? named : merged;
            graphs.Add(reader.ReadIri());
        }

        return new Dataset(merged, named);
    }

    private Query ReadConstruct()
    {
        var template = reader.Is("{") ? new PatternParser(reader).ReadGroup() : null;
        var query = ReadFromAndWhere(QueryForm.Construct);
        return query with
        {
            Template = [.. (template ?? query.Body.Where).Elements.Select(AsTemplateTriple)],
        };
    }

    private static TriplePattern AsTemplateTriple(Pattern element) =>
        element switch
        {
            TriplePattern triple => triple,
            VendorTriples vendor => throw vendor.Source.Error,
            PathPattern => throw PortolanException.BadRequest("A CONSTRUCT template cannot hold a path."),
            _ => throw PortolanException.BadRequest("A CONSTRUCT template can hold only triple patterns."),
        };

    private Query ReadDescribe()
    {
        List<VarOrTerm> described = [];
        if (!reader.Take("*"))
        {
            do
            {
                described.Add(reader.AtVariable ? reader.ReadVariable() : new Constant(reader.ReadTerm()));
            } while (reader.AtVariable || reader.AtIri);
        }

        return ReadFromAndWhere(QueryForm.Describe) with
        {
            Described = described,
        };
    }
}
