namespace Portolan.Sparql.Syntax;

/// <summary>Reads the expressions of SPARQL 1.1, section 17.</summary>
internal sealed class SparqlExpressionParser(TokenReader reader)
{
    public static Expression Read(Excerpt source)
    {
        var reader = source.Reader();
        var expression = new SparqlExpressionParser(reader).ReadOr();
        return reader.AtEnd ? expression : throw reader.Expected("an operator", ")");
    }

    private Expression ReadOr() => ReadAll("||", () => ReadAll("&&", ReadComparison));

    private Expression ReadAll(string symbol, Func<Expression> read)
    {
        List<Expression> operands = [read()];
        while (reader.Take(symbol))
        {
            operands.Add(read());
        }

        return operands is [var only] ? only : Apply(symbol, operands);
    }

    private Expression ReadComparison()
    {
        var left = ReadSum();
        if (reader.IsAny("=", "!=", "<", ">", "<=", ">="))
        {
            return Apply(reader.TakeText(), [left, ReadSum()]);
        }

        var negated = reader.Is("IN", 1) && reader.Take("NOT");
        var tested = reader.Take("IN") ? Apply("IN", [left, .. ReadArguments()]) : left;
        return negated ? Apply("!", [tested]) : tested;
    }

    private Expression ReadSum() => ReadChain(["+", "-"], () => ReadChain(["*", "/"], ReadUnary));

    private Expression ReadChain(string[] symbols, Func<Expression> read)
    {
        var left = read();
        while (reader.IsAny(symbols))
        {
            left = Apply(reader.TakeText(), [left, read()]);
        }

        return left;
    }

    private Expression ReadUnary() =>
        reader.IsAny("!", "+", "-") ? Apply(reader.TakeText(), [ReadPrimary()]) : ReadPrimary();

    private Expression ReadPrimary()
    {
        if (reader.Take("("))
        {
            var inner = ReadOr();
            reader.Expect(")");
            return inner;
        }

        if (reader.IsAny("NOT", "EXISTS"))
        {
            var negated = reader.Take("NOT");
            reader.Expect("EXISTS");
            var exists = new Exists(new QueryParser(reader).ReadGroup());
            return negated ? Apply("!", [exists]) : exists;
        }

        if (reader.IsAny("COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"))
        {
            return ReadAggregate();
        }

        if ((reader.AtIri || reader.Kind == TokenKind.Word) && reader.Is("(", 1))
        {
            var (iri, isKeyword, spelling) = (
                reader.Query.IriAt(reader.Index),
                !reader.AtIri,
                reader.TakeText()
            );
            return Apply(isKeyword ? spelling.ToUpperInvariant() : iri ?? spelling, ReadArguments()) with
            {
                Spelling = spelling,
            };
        }

        return reader.TakeVariable() is { } variable
            ? new VariableValue(variable)
            : new ConstantValue(reader.ReadTerm());
    }

    private Aggregate ReadAggregate()
    {
        var (start, name, separator) = (reader.Index, reader.TakeText().ToUpperInvariant(), " ");
        reader.Expect("(");
        var distinct = reader.Take("DISTINCT");
        var argument = name == "COUNT" && reader.Take("*") ? null : ReadOr();
        if (reader.Take(";"))
        {
            reader.Expect("SEPARATOR");
            reader.Expect("=");
            separator = reader.ReadString();
        }

        reader.Expect(")");
        return new Aggregate(reader.Since(start), name, distinct, argument, separator);
    }

    private List<Expression> ReadArguments()
    {
        List<Expression> arguments = [];
        reader.Expect("(");
        while (arguments.Count == 0 ? !reader.Is(")") : reader.Take(","))
        {
            arguments.Add(ReadOr());
        }

        reader.Expect(")");
        return arguments;
    }

    private Call Apply(string name, IReadOnlyList<Expression> arguments) =>
        new Call(name, arguments) is { Depth: <= QueryText.MaxDepth } call
            ? call
            : throw reader.Expected($"operators nested at most {QueryText.MaxDepth} deep");
}
