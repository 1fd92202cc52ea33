namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Reads the clauses around a group: the projection before it, and the modifiers after it.</summary>
internal sealed class SelectParser(TokenReader reader)
{
    private bool AtEndOfClause =>
        reader.AtEnd || reader.IsAny("GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", "}");

    public SelectBody ReadSubSelect()
    {
        var (projection, distinct) = ReadSelectClause();
        return ReadWhere() with { Projection = projection, Distinct = distinct };
    }

    /// <returns>A null projection for <c>*</c>. REDUCED allows what DISTINCT demands, and so counts as that.</returns>
    public (List<Assignment>? Projection, bool Distinct) ReadSelectClause()
    {
        reader.Expect("SELECT");
        var distinct = reader.Take("DISTINCT") || reader.Take("REDUCED");
        if (reader.Take("*"))
        {
            return (null, distinct);
        }

        List<Assignment> projection = [ReadProjected()];
        while (reader.AtVariable || reader.Is("("))
        {
            projection.Add(ReadProjected());
        }

        return (projection, distinct);
    }

    public SelectBody ReadWhere()
    {
        reader.Take("WHERE");
        return ReadModifiers(new PatternParser(reader).ReadGroup());
    }

    public SelectBody ReadModifiers(Group where)
    {
        var body = new SelectBody(where)
        {
            GroupBy = reader.Take("GROUP", "BY") ? ReadList(ReadGroupKey) : [],
            Having = reader.Take("HAVING") ? ReadList(ReadAggregatingConstraint) : [],
            OrderBy = reader.Take("ORDER", "BY") ? ReadList(ReadOrderKey) : [],
        };
        while (reader.IsAny("LIMIT", "OFFSET"))
        {
            var isLimit = reader.Is("LIMIT");
            reader.Skip();
            body = isLimit
                ? body with
                {
                    Limit = reader.ReadCount(),
                }
                : body with
                {
                    Offset = reader.ReadCount(),
                };
        }

        return reader.Take("VALUES") ? body with { Values = new PatternParser(reader).ReadValues() } : body;
    }

    private List<T> ReadList<T>(Func<T> read)
    {
        List<T> items = [read()];
        while (!AtEndOfClause)
        {
            items.Add(read());
        }

        return items;
    }

    private Assignment ReadProjected()
    {
        if (reader.AtVariable)
        {
            var variable = reader.ReadVariable();
            return new Assignment(variable.Name, variable);
        }

        if (!reader.Take("("))
        {
            throw reader.Expected("*", "a variable", "(expression AS ?variable)");
        }

        var value = new ExpressionParser(reader, allowsAggregates: true).ReadUpToAs();
        reader.Expect("AS");
        var assignment = new Assignment(reader.ReadVariable().Name, value);
        reader.Expect(")");
        return assignment;
    }

    private Assignment ReadGroupKey()
    {
        var expressions = new ExpressionParser(reader);
        if (!reader.Take("("))
        {
            return Unnamed(expressions.ReadConstraint());
        }

        var value = expressions.ReadUpToAs();
        var key = reader.Take("AS") ? new Assignment(reader.ReadVariable().Name, value) : Unnamed(value);
        reader.Expect(")");
        return key;
    }

    private Assignment Unnamed(Expression key) =>
        new((key as Variable ?? reader.NewAnonymousVariable()).Name, key);

    private Expression ReadAggregatingConstraint() =>
        new ExpressionParser(reader, allowsAggregates: true).ReadConstraint();

    private OrderKey ReadOrderKey()
    {
        var descending = !reader.Take("ASC") && reader.Take("DESC");
        return new OrderKey(ReadAggregatingConstraint(), descending);
    }
}
