using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

/// <summary>
/// Reads the outline of a query: its clauses and groups. Triples and expressions stay text until they are needed.
/// </summary>
internal sealed class QueryParser(TokenReader reader)
{
    private static readonly string[] Clauses = ["GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", "}"];

    /// <exception cref="PortolanException">The text is not a query.</exception>
    public static Query Read(QueryText text)
    {
        var depth = 0;
        foreach (var token in text.Tokens.Where(token => token.Kind == TokenKind.Symbol))
        {
            depth += text.Text[token.Start] switch
            {
                '(' or '[' or '{' => 1,
                ')' or ']' or '}' => -1,
                _ => 0,
            };
            if (depth > QueryText.MaxDepth)
            {
                throw PortolanException.Syntax(
                    token.Start,
                    $"brackets nested at most {QueryText.MaxDepth} deep"
                );
            }
        }

        return new QueryParser(text.Body.Reader()).ReadQuery();
    }

    public GroupGraph ReadGroup()
    {
        var (start, elements, filters) = (reader.Index, new List<Pattern>(), new List<Constraint>());
        reader.Expect("{");
        if (reader.Take("SELECT"))
        {
            var body = ReadSelect(ReadProjections(out var distinct), distinct);
            reader.Expect("}");
            return new GroupGraph(reader.Since(start), [new SubSelect(reader.Since(start), body)], []);
        }

        while (!reader.Take("}"))
        {
            if (reader.Take("FILTER"))
            {
                filters.Add(ReadConstraint());
            }
            else
            {
                elements.Add(ReadElement());
            }

            reader.Take(".");
        }

        return new GroupGraph(reader.Since(start), elements, filters);
    }

    private Query ReadQuery()
    {
        var form = reader.IsAny("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")
            ? Enum.Parse<QueryForm>(reader.TakeText(), ignoreCase: true)
            : throw reader.Expected("SELECT", "ASK", "CONSTRUCT", "DESCRIBE");
        var distinct = false;
        var projections = form == QueryForm.Select ? ReadProjections(out distinct) : null;
        var head = ReadHead(form);
        List<string> merged = [],
            named = [];
        while (reader.Take("FROM"))
        {
            (reader.Take("NAMED") ? named : merged).Add(reader.ReadIri());
        }

        var body =
            form == QueryForm.Describe && reader.AtEnd
                ? new SelectBody(null, new GroupGraph(reader.Since(reader.Index), [], []))
                : ReadSelect(projections, distinct);
        head ??= form == QueryForm.Construct ? Inside(body.Where.Source) : null;
        return reader.AtEnd
            ? new Query(reader.Query, form, new Dataset(merged, named), body, head)
            : throw reader.Expected("the end");
    }

    private static Excerpt Inside(Excerpt brackets) =>
        brackets with
        {
            Start = brackets.Start + 1,
            End = brackets.End - 1,
        };

    private Excerpt? ReadHead(QueryForm form)
    {
        var start = reader.Index;
        if (form == QueryForm.Construct && reader.Is("{"))
        {
            reader.Skip();
            return Inside(reader.Since(start));
        }

        while (
            form == QueryForm.Describe
            && (reader.AtIri || reader.Kind == TokenKind.Variable || reader.Is("*"))
        )
        {
            reader.Skip();
        }

        return form == QueryForm.Describe ? reader.Since(start) : null;
    }

    private List<Projection>? ReadProjections(out bool distinct)
    {
        distinct = reader.Take("DISTINCT") || reader.Take("REDUCED");
        if (reader.Take("*"))
        {
            return null;
        }

        List<Projection> projections = [];
        while (projections.Count == 0 || reader.Kind == TokenKind.Variable || reader.Is("("))
        {
            var position = reader.Position;
            projections.Add(
                (reader.Kind == TokenKind.Variable || reader.Is("("))
                && ReadProjection() is { Variable: not null } named
                    ? named
                    : throw PortolanException.Syntax(position, "*", "a variable", "(expression AS ?variable)")
            );
        }

        return projections;
    }

    private Projection ReadProjection()
    {
        var source = ReadConstraint().Source;
        return source.End - source.Start == 1 ? new(source, source.Reader().ReadVariable(), null)
            : reader.Query.Is(source.Start, "(") && reader.Query.Is(source.End - 3, "AS")
                ? new(
                    source,
                    (source with { Start = source.End - 2 }).Reader().ReadVariable(),
                    new(Inside(source) with { End = source.End - 3 })
                )
            : new(source, null, new Constraint(source));
    }

    private SelectBody ReadSelect(List<Projection>? projections, bool distinct)
    {
        reader.Take("WHERE");
        var body = new SelectBody(projections, ReadGroup())
        {
            Distinct = distinct,
            GroupBy = ReadClause(["GROUP", "BY"], ReadProjection),
            Having = ReadClause(["HAVING"], ReadConstraint),
            OrderBy = ReadClause(["ORDER", "BY"], ReadOrdering),
        };
        while (reader.IsAny("LIMIT", "OFFSET"))
        {
            body = reader.TakeText() is ['L' or 'l', ..]
                ? body with
                {
                    Limit = reader.ReadCount(),
                }
                : body with
                {
                    Offset = reader.ReadCount(),
                };
        }

        return reader.Is("VALUES") ? body with { Values = (ValuesPattern)ReadElement() } : body;
    }

    private List<T> ReadClause<T>(string[] keywords, Func<T> read)
    {
        List<T> items = [];
        if (reader.Is(keywords[0]))
        {
            Array.ForEach(keywords, reader.Expect);
            do
            {
                items.Add(read());
            } while (!reader.AtEnd && !reader.IsAny(Clauses));
        }

        return items;
    }

    private Ordering ReadOrdering()
    {
        var start = reader.Index;
        var descending = !reader.Take("ASC") && reader.Take("DESC");
        var key = ReadConstraint();
        return new Ordering(reader.Since(start), key, descending);
    }

    /// <summary>A variable, an expression in parentheses, a call or an EXISTS.</summary>
    private Constraint ReadConstraint()
    {
        var start = reader.Index;
        if (reader.TakeVariable() is null)
        {
            reader.Take("NOT");
            if (reader.Kind == TokenKind.Word || reader.AtIri)
            {
                reader.Skip();
            }

            _ = reader.IsAny("(", "{") ? 0 : throw reader.Expected("(");
            reader.Skip();
        }

        return new Constraint(reader.Since(start));
    }

    private Pattern ReadElement()
    {
        var start = reader.Index;
        if (reader.Is("{"))
        {
            List<GroupGraph> branches = [ReadGroup()];
            while (reader.Take("UNION"))
            {
                branches.Add(ReadGroup());
            }

            return branches is [var only] ? only : new UnionPattern(reader.Since(start), branches);
        }

        return !AtKeyword()
            ? ReadTriples()
            : reader.TakeText().ToUpperInvariant() switch
            {
                "OPTIONAL" when ReadGroup() is var inner => new OptionalPattern(reader.Since(start), inner),
                "MINUS" when ReadGroup() is var inner => new MinusPattern(reader.Since(start), inner),
                "BIND" when ReadProjection() is { Variable: { } name, Value: { } value } => new BindPattern(
                    reader.Since(start),
                    value,
                    name
                ),
                "GRAPH" when (ReadName(), ReadGroup()) is var (name, inner) => new GraphPattern(
                    reader.Since(start),
                    name,
                    inner
                ),
                "SERVICE"
                    when (reader.Take("SILENT"), ReadName(), ReadGroup()) is var (silent, name, inner) =>
                    new ServicePattern(reader.Since(start), reader.Query.IriAt(name.Start), silent, inner),
                "VALUES" => ReadValues(start),
                _ => throw reader.Expected("(expression AS ?variable)"),
            };
    }

    private bool AtKeyword() => reader.IsAny("OPTIONAL", "MINUS", "BIND", "GRAPH", "SERVICE", "VALUES");

    private Excerpt ReadName() =>
        (reader.AtIri || reader.Kind == TokenKind.Variable) && reader.TakeText() is not null
            ? reader.Since(reader.Index - 1)
            : throw reader.Expected("an IRI", "a variable");

    private ValuesPattern ReadValues(int start)
    {
        _ =
            reader.Is("(") || reader.Kind == TokenKind.Variable
                ? 0
                : throw reader.Expected("a variable", "(");
        reader.Skip();
        List<string> variables = [.. reader.Since(start).Variables];
        var data = reader.Is("{") ? reader.Index : throw reader.Expected("{");
        reader.Skip();
        return variables.Distinct().Count() == variables.Count
            ? new ValuesPattern(reader.Since(start), variables, reader.Since(data))
            : throw reader.Expected("VALUES whose variables differ");
    }

    private TriplesBlock ReadTriples()
    {
        var start = reader.Index;
        do
        {
            _ = reader.AtEnd ? throw reader.Expected("}") : 0;
            reader.Skip();
        } while (!AtKeyword() && !reader.IsAny("FILTER", "}") && !(reader.Is("{") && !IsRepeat()));

        var source = reader.Since(start);
        return new TriplesBlock(
            reader.Query.Is(source.End - 1, ".") && source.End - 1 > start
                ? source with
                {
                    End = source.End - 1,
                }
                : source
        );

        // Several engines take p{1,3}.
        bool IsRepeat() =>
            reader.Is(",", 1)
            || (
                reader.Index + 1 < reader.Query.Tokens.Count
                && reader.Query.Tokens[reader.Index + 1].Kind == TokenKind.Number
                && (reader.Is(",", 2) || reader.Is("}", 2))
            );
    }
}
