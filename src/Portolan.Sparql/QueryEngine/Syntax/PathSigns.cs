namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Tells by its tokens alone whether a query may have a property path, so that the others need not be parsed.</summary>
internal static class PathSigns
{
    public static bool AreIn(string text)
    {
        var tokens = SparqlTokenizer.Tokenize(text);
        for (var i = 1; i < tokens.Count - 1; i++)
        {
            if (tokens[i] is not { Kind: TokenKind.Symbol, Length: 1 })
            {
                continue;
            }

            var isSign = text[tokens[i].Start] switch
            {
                '*' or '+' or '?' or '/' => IsPredicate(tokens[i - 1]) || tokens[i - 1].Is(text, ")"),
                '!' => IsPredicate(tokens[i + 1])
                    || tokens[i + 1].Is(text, "(")
                    || tokens[i + 1].Is(text, "^"),
                '|' or '^' => true,
                _ => false,
            };
            if (isSign)
            {
                return true;
            }
        }

        return false;

        bool IsPredicate(SparqlToken token) =>
            token.Kind is TokenKind.Iri or TokenKind.PrefixedName || token.Is(text, "a");
    }
}
