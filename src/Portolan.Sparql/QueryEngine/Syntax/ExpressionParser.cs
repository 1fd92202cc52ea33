using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Reads the expressions of SPARQL 1.1, section 17.</summary>
internal sealed class ExpressionParser(TokenReader reader, bool allowsAggregates = false)
{
    private static readonly Relation[] Relations = Enum.GetValues<Relation>();
    private static readonly SetFunction[] SetFunctions = Enum.GetValues<SetFunction>();

    // Brackets are counted before parsing starts. A chain such as 1+1+1 nests without any.
    private int _chained;

    /// <summary>What follows FILTER or HAVING, or is a key of ORDER BY: a variable, a call, or an expression in parentheses.</summary>
    public Expression ReadConstraint()
    {
        var isCall = reader.Is("(", 1) && (reader.AtIri || reader.Kind == TokenKind.Word);
        if (!isCall && !reader.AtVariable && !reader.IsAny("(", "NOT", "EXISTS"))
        {
            throw reader.Expected("(");
        }

        var start = reader.Index;
        try
        {
            return ReadPrimary();
        }
        catch (PortolanException error)
        {
            reader.Index = start;
            SkipConstraint(error);
            return Vendor(start, error);
        }
    }

    /// <summary>The expression of <c>(expression AS ?variable)</c>, up to the keyword or the closing parenthesis.</summary>
    public Expression ReadUpToAs()
    {
        var start = reader.Index;
        try
        {
            var expression = ReadOr();
            return reader.IsAny("AS", ")") ? expression : throw reader.Expected("an operator", "AS", ")");
        }
        catch (PortolanException error)
        {
            reader.Index = start;
            while (!reader.AtEnd && !reader.IsAny("AS", ")"))
            {
                reader.Skip();
            }

            return Vendor(start, error);
        }
    }

    private void SkipConstraint(PortolanException error)
    {
        reader.Take("NOT");
        if (!reader.Is("("))
        {
            reader.Skip();
        }

        if (!reader.IsAny("(", "{"))
        {
            throw error;
        }

        reader.Skip();
    }

    private VendorExpression Vendor(int start, PortolanException error)
    {
        reader.NoteDeviation(error.Message);
        return new VendorExpression(reader.VendorTextSince(start, error));
    }

    private Expression ReadOr()
    {
        List<Expression> choices = [ReadAnd()];
        while (reader.Take("||"))
        {
            choices.Add(ReadAnd());
        }

        return choices is [var only] ? only : new Or(choices);
    }

    private Expression ReadAnd()
    {
        List<Expression> parts = [ReadComparison()];
        while (reader.Take("&&"))
        {
            parts.Add(ReadComparison());
        }

        return parts is [var only] ? only : new And(parts);
    }

    private Expression ReadComparison()
    {
        var left = ReadSum();
        foreach (var relation in Relations)
        {
            if (reader.Take(relation.Spelling()))
            {
                return new Comparison(relation, left, ReadSum());
            }
        }

        if (reader.Take("NOT", "IN"))
        {
            return new Not(new In(left, ReadArguments()));
        }

        return reader.Take("IN") ? new In(left, ReadArguments()) : left;
    }

    private Expression ReadSum() =>
        ReadChain(ArithmeticOperator.Add, ArithmeticOperator.Subtract, ReadProduct);

    private Expression ReadProduct() =>
        ReadChain(ArithmeticOperator.Multiply, ArithmeticOperator.Divide, ReadUnary);

    private Expression ReadChain(
        ArithmeticOperator one,
        ArithmeticOperator other,
        Func<Expression> readOperand
    )
    {
        var left = readOperand();
        while (reader.IsAny(one.Spelling(), other.Spelling()))
        {
            var operation = reader.TakeText() == one.Spelling() ? one : other;
            left = new Arithmetic(operation, left, readOperand());
            if (++_chained > TokenReader.MaxDepth && DepthOf(left) > TokenReader.MaxDepth)
            {
                throw reader.Expected($"operators nested at most {TokenReader.MaxDepth} deep");
            }
        }

        return left;
    }

    private static int DepthOf(Expression expression) =>
        expression.Operands.Count == 0 ? 0 : 1 + expression.Operands.Max(DepthOf);

    private Expression ReadUnary()
    {
        if (reader.AtSignedNumber)
        {
            return new Constant(reader.ReadTerm());
        }

        if (reader.Take("!"))
        {
            return new Not(ReadPrimary());
        }

        if (reader.IsAny("+", "-"))
        {
            var isNegative = reader.TakeText() == "-";
            return new Signed(isNegative, ReadPrimary());
        }

        return ReadPrimary();
    }

    private Expression ReadPrimary()
    {
        if (reader.AtVariable)
        {
            return reader.ReadVariable();
        }

        if (reader.Take("("))
        {
            var inner = ReadOr();
            reader.Expect(")");
            return inner;
        }

        if (reader.Take("NOT", "EXISTS"))
        {
            return new Not(ReadExists());
        }

        if (reader.Take("EXISTS"))
        {
            return ReadExists();
        }

        if (reader.Is("(", 1) && reader.AtIri)
        {
            return ReadFunctionCall();
        }

        if (reader.Is("(", 1) && reader.Kind == TokenKind.Word)
        {
            return ReadKeywordCall();
        }

        return new Constant(reader.ReadTerm());
    }

    private Exists ReadExists()
    {
        var start = reader.Index;
        var pattern = new PatternParser(reader).ReadGroup();
        return new Exists(pattern, reader.VariablesSince(start));
    }

    private FunctionCall ReadFunctionCall()
    {
        var iri = reader.PeekIri();
        var written = reader.TakeText();
        if (iri is null)
        {
            reader.NoteDeviation($"the function {written}, whose prefix is not declared");
        }

        var spelling = iri is not null && TermSyntax.IsWritableIri(iri) ? $"<{iri}>" : written;
        return new FunctionCall(iri, spelling, ReadArguments());
    }

    private Expression ReadKeywordCall()
    {
        foreach (var setFunction in SetFunctions)
        {
            if (reader.Is(setFunction.Spelling()))
            {
                return ReadAggregate(setFunction);
            }
        }

        var keyword = reader.TakeText();
        var arguments = ReadArguments();
        if (BuiltIns.Find(keyword) is { } function && function.Takes(arguments.Count))
        {
            return new BuiltInCall(function, arguments);
        }

        reader.NoteDeviation($"the function {keyword} of {arguments.Count} arguments");
        return new FunctionCall(Iri: null, keyword, arguments);
    }

    private Aggregate ReadAggregate(SetFunction function)
    {
        if (!allowsAggregates)
        {
            throw PortolanException.BadRequest(
                $"{function.Spelling()} can stand only in SELECT, HAVING and ORDER BY."
            );
        }

        reader.Expect(function.Spelling(), "(");
        var distinct = reader.Take("DISTINCT");
        var countsRows = function == SetFunction.Count && reader.Take("*");
        var argument = countsRows ? null : new ExpressionParser(reader).ReadOr();
        var aggregate = new Aggregate(function, argument, reader.NewAnonymousVariable())
        {
            Distinct = distinct,
        };
        if (reader.Take(";", "SEPARATOR", "="))
        {
            aggregate = aggregate with { Separator = reader.ReadString() };
        }

        reader.Expect(")");
        return aggregate;
    }

    private List<Expression> ReadArguments()
    {
        List<Expression> arguments = [];
        reader.Expect("(");
        if (reader.Take(")"))
        {
            return arguments;
        }

        do
        {
            arguments.Add(ReadOr());
        } while (reader.Take(","));
        reader.Expect(")");
        return arguments;
    }
}
