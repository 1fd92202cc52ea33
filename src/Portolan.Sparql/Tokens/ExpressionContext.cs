namespace Portolan.Sparql;

/// <summary>
/// Follows just enough of the grammar to tell the parentheses of an expression, where an IRI cannot follow an operand,
/// from those of a collection, a path or a row of VALUES, where it can.
/// </summary>
internal sealed class ExpressionContext(string text)
{
    private readonly Stack<Place> _outer = [];
    private Place _place;

    private enum Place : byte
    {
        Pattern,

        /// <summary>After FILTER or BIND, where the next parenthesis opens an expression.</summary>
        Constraint,

        /// <summary>In a projection or a solution modifier, where every parenthesis does.</summary>
        Clause,
        Expression,
    }

    public bool ExpectsOperator { get; private set; }

    public void Advance(SparqlToken token)
    {
        var symbol = token.Kind == TokenKind.Symbol ? text[token.Start] : '\0';
        if (symbol is '(' or '{')
        {
            _outer.Push(_place == Place.Constraint ? Place.Pattern : _place);
            _place = symbol == '(' && _place != Place.Pattern ? Place.Expression : Place.Pattern;
        }
        else if (symbol is ')' or '}')
        {
            _outer.TryPop(out _place);
        }
        else if (token.Kind == TokenKind.Word && _place != Place.Expression)
        {
            _place = PlaceAfter(token);
        }

        ExpectsOperator =
            _place == Place.Expression
            && token.Kind switch
            {
                TokenKind.Symbol => symbol is ')' or '}',
                TokenKind.Word => token.Is(text, "true") || token.Is(text, "false"),
                _ => true,
            };
    }

    private Place PlaceAfter(SparqlToken word)
    {
        if (word.Is(text, "FILTER") || word.Is(text, "BIND"))
        {
            return Place.Constraint;
        }

        if (word.Is(text, "SELECT") || word.Is(text, "BY") || word.Is(text, "HAVING"))
        {
            return Place.Clause;
        }

        return word.Is(text, "VALUES") ? Place.Pattern : _place;
    }
}
