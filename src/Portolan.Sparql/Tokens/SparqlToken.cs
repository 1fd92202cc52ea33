namespace Portolan.Sparql;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum TokenKind : byte
{
    /// <summary>A keyword or the name of a built-in function, standard or not.</summary>
    Word,

    /// <summary><c>?name</c> or <c>$name</c>.</summary>
    Variable,

    /// <summary>An IRI with its angle brackets.</summary>
    Iri,

    /// <summary><c>prefix:local</c>, where either part may be empty.</summary>
    PrefixedName,

    /// <summary><c>_:label</c>.</summary>
    BlankNode,

    /// <summary>A string with its quotes, short or long. A language tag or <c>^^</c> after it is a token of its own.</summary>
    Text,

    /// <summary><c>@en-GB</c>.</summary>
    LanguageTag,

    /// <summary>A number without its sign, which is a symbol.</summary>
    Number,

    /// <summary>One of <c>&amp;&amp; || != &lt;= &gt;= ^^</c>, or any other single character.</summary>
    Symbol,

    /// <summary>A string that is never closed: the rest of the line, or for a long string the rest of the text.</summary>
    Unclosed,
}

/// <summary>A stretch of a SPARQL text. White space and comments lie between tokens.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct SparqlToken(TokenKind Kind, int Start, int Length)
{
    public int End => Start + Length;

    /// <summary>The token as it is written in the text that it came from.</summary>
    public ReadOnlySpan<char> In(string text) => text.AsSpan(Start, Length);

    /// <summary>Whether this is the keyword, in any case, or the symbol.</summary>
    public bool Is(string text, string spelling) =>
        Kind is TokenKind.Word or TokenKind.Symbol
        && In(text).Equals(spelling, StringComparison.OrdinalIgnoreCase);
}
