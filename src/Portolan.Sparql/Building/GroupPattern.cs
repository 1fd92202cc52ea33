using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Takes a group pattern from a user's text, in such a way that it cannot reach outside its own braces.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GroupPattern
{
    /// <summary>The inside of the group whose opening brace is at <paramref name="start"/>.</summary>
    /// <param name="end">Where the text goes on after the closing brace.</param>
    /// <exception cref="PortolanException">The group is not closed, or does more than read the endpoint's data.</exception>
    public static string Read(string text, int start, Prefixes prefixes, out int end)
    {
        var rest = text[start..];
        var tokens = SparqlTokenizer.Tokenize(rest);
        var close = ClosingBrace(rest, tokens) ?? throw PortolanException.Syntax(text.Length, "}");
        end = start + close.End;

        // Not every engine ends a comment at a carriage return.
        var group = rest[..close.End].Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

        // An engine that ends a string or a comment elsewhere must still see this one group.
        string[] readings =
        [
            group,
            CodepointEscapes.Decode(group),
            CodepointEscapes.Decode(group, afterBackslash: true),
        ];
        foreach (var reading in readings)
        {
            RequireOneLocalGroup(reading, SparqlTokenizer.Tokenize(reading), start);
            RequireOneLocalGroup(reading, SparqlTokenizer.TokenizeByLongestMatch(reading), start);
        }

        if (Classification.Of($"{SparqlText.Prologue(prefixes)}ASK {group}").Write is { } write)
        {
            throw PortolanException.Syntax(start, $"a pattern that only reads, without {write}");
        }

        // A subquery must be alone in its group, and the caller adds to this one.
        return tokens[1].Is(rest, "SELECT") ? group : group[1..^1];
    }

    private static void RequireOneLocalGroup(string text, IReadOnlyList<SparqlToken> tokens, int start)
    {
        if (ClosingBrace(text, tokens)?.End != text.Length)
        {
            throw PortolanException.Syntax(
                start,
                "a pattern whose braces and quotes are not written as escapes"
            );
        }

        var callsService = tokens.Any(token =>
            token.Kind is TokenKind.Word or TokenKind.PrefixedName
            && token.In(text).StartsWith("SERVICE", StringComparison.OrdinalIgnoreCase)
        );
        if (callsService)
        {
            throw PortolanException.Syntax(start, "a pattern without SERVICE");
        }
    }

    private static SparqlToken? ClosingBrace(string text, IReadOnlyList<SparqlToken> tokens)
    {
        var depth = 0;
        foreach (var token in tokens.TakeWhile(token => token.Kind != TokenKind.Unclosed))
        {
            if (token.Is(text, "{"))
            {
                depth++;
            }
            else if (token.Is(text, "}"))
            {
                depth--;
            }

            if (depth == 0)
            {
                return token;
            }
        }

        return null;
    }
}
