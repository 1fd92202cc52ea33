namespace Portolan.Sparql;

public enum QueryForm
{
    /// <summary>An update, a vendor's own form or a mistake.</summary>
    Unknown,
    Select,
    Ask,
    Construct,
    Describe,
}

/// <summary>What a SPARQL text would do, judged by its tokens.</summary>
/// <param name="Write">The keyword, procedure or pragma by which it could change the store. Null if it only reads.</param>
/// <param name="IsVolatile">Whether it calls a function such as NOW or RAND, so that its answer cannot be reused.</param>
/// <param name="UsesPortolan">Whether it names anything under <c>urn:portolan:</c>. An undeclared <c>pt:</c> counts.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Classification(
    QueryForm Form,
    string? Write,
    bool IsVolatile,
    bool UsesPortolan
)
{
    public bool IsUpdate => Write is not null;

    /// <summary>
    /// Engines disagree on where some tokens end, and what is a string or a comment to one can be an update to another.
    /// So the text is read in each of their ways, and whatever one reading finds counts.
    /// </summary>
    /// <param name="readOnlyProcedures">Virtuoso procedures that do not write, beyond the known ones: <c>sql:name</c>.</param>
    public static Classification Of(string text, IReadOnlyCollection<string>? readOnlyProcedures = null)
    {
        var result = default(Classification);
        foreach (var reading in Readings(text))
        {
            var tokens = SparqlTokenizer.Tokenize(reading);
            Add(reading, tokens);
            if (tokens.Any(token => token.Kind == TokenKind.Symbol && reading[token.Start] == '<'))
            {
                Add(reading, SparqlTokenizer.TokenizeByLongestMatch(reading));
            }
        }

        return result;

        void Add(string reading, IReadOnlyList<SparqlToken> tokens)
        {
            var found = new TokenClassifier(reading, tokens, readOnlyProcedures ?? []).Classify();
            result = new Classification(
                result.Form == QueryForm.Unknown ? found.Form : result.Form,
                result.Write ?? found.Write,
                result.IsVolatile || found.IsVolatile,
                result.UsesPortolan || found.UsesPortolan
            );
        }
    }

    private static IEnumerable<string> Readings(string text)
    {
        if (!text.AsSpan().ContainsAny('\\', '\r'))
        {
            return [text];
        }

        // Virtuoso decodes escapes inside tokens only, Jena before it looks for tokens. Not every engine ends a comment at
        // a carriage return.
        string[] decoded =
        [
            text,
            CodepointEscapes.Decode(text),
            CodepointEscapes.Decode(text, afterBackslash: true),
        ];
        return decoded.Concat(decoded.Select(reading => reading.Replace('\r', ' '))).Distinct();
    }
}
