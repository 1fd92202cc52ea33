using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Mcp.Tools;

internal static class QueryPrefixes
{
    private static readonly string[] Forms = ["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"];

    /// <summary>Declares the known prefixes that the query uses and does not declare. Its lines keep their numbers.</summary>
    public static string Declare(string query, Prefixes known)
    {
        var (undeclared, endOfPrologue) = Inspect(query);
        var declarations = undeclared
            .Where(known.Namespaces.ContainsKey)
            .Select(prefix => $"PREFIX {prefix}: <{known.Namespaces[prefix]}> ");
        return query.Insert(endOfPrologue, string.Concat(declarations));
    }

    /// <summary>A sentence, if the query uses a prefix that is neither declared nor known.</summary>
    public static string? ExplainUnknown(string query, Prefixes known)
    {
        var unknown = Inspect(query).Undeclared.Find(prefix => !known.Namespaces.ContainsKey(prefix));
        return unknown is null
            ? null
            : $"Declare the prefix {unknown}:, or use one of: {string.Join(", ", known.Namespaces.Keys)}.";
    }

    private static (List<string> Undeclared, int EndOfPrologue) Inspect(string query)
    {
        var tokens = SparqlTokenizer.Tokenize(query);
        var prologue = tokens.TakeWhile(token => !Forms.Any(form => token.Is(query, form))).ToList();
        var end = prologue.Count < tokens.Count ? tokens[prologue.Count].Start : query.Length;
        return ([.. PrefixesIn(tokens, query).Except(PrefixesIn(prologue, query))], end);
    }

    private static IEnumerable<string> PrefixesIn(IEnumerable<SparqlToken> tokens, string query) =>
        tokens
            .Where(token => token.Kind == TokenKind.PrefixedName)
            .Select(token => token.In(query).ToString().Split(':')[0]);
}
