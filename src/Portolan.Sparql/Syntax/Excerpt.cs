namespace Portolan.Sparql.Syntax;

/// <summary>A stretch of a query's tokens. What an endpoint is sent is this text, and never a printed tree.</summary>
internal sealed record Excerpt(QueryText Query, int Start, int End)
{
    public string Text =>
        Start == End ? "" : Query.Text[Query.Tokens[Start].Start..Query.Tokens[End - 1].End];

    /// <summary>
    /// Whether an endpoint can be sent it: it calls nothing of Portolan's, and has no VALUES block that is too long.
    /// </summary>
    public bool IsPlain => Query.IsPlain(Start, End);

    public IEnumerable<SparqlToken> Tokens =>
        Enumerable.Range(Start, End - Start).Select(index => Query.Tokens[index]);

    /// <summary>The name of each occurrence of a variable.</summary>
    public IEnumerable<string> Variables =>
        Tokens
            .Where(token => token.Kind == TokenKind.Variable)
            .Select(token => token.In(Query.Text)[1..].ToString());

    public TokenReader Reader() => new(Query, Start, End);
}
