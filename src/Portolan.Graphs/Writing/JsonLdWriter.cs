namespace Portolan.Graphs;

/// <summary>JSON-LD in expanded form, which needs no context and so respells nothing.</summary>
/// <remarks>JSON-LD 1.1 has no triple terms. They are written as the embedded nodes of JSON-LD-star.</remarks>
internal static class JsonLdWriter
{
    public static IEnumerable<string> Write(IEnumerable<Statement> statements)
    {
        var separator = "\n";
        yield return "[";
        foreach (var run in Runs(statements))
        {
            var properties = run.GroupBy(statement => statement.Predicate)
                .Select(group =>
                    $"{TermSyntax.Quote(group.Key.Value)}: [{string.Join(", ", group.Select(each => Value(each.Target)))}]"
                );
            var node = $"{{{Id(run[0].Subject)}, {string.Join(", ", properties)}}}";
            yield return separator
                + (run[0].Graph is { } graph ? $"{{{Id(graph)}, \"@graph\": [{node}]}}" : node);
            separator = ",\n";
        }

        yield return "\n]\n";
    }

    /// <summary>Neighbouring statements about one subject. A node may be described in any number of objects.</summary>
    private static IEnumerable<List<Statement>> Runs(IEnumerable<Statement> statements)
    {
        List<Statement> run = [];
        foreach (var statement in statements)
        {
            if (
                run is [var first, ..]
                && (first.Subject != statement.Subject || first.Graph != statement.Graph)
            )
            {
                yield return run;
                run = [];
            }

            run.Add(statement);
        }

        if (run.Count > 0)
        {
            yield return run;
        }
    }

    // A string as N-Triples quotes it is a JSON string too.
    private static string Id(Term resource) => $"\"@id\": {TermSyntax.Quote(resource.Id)}";

    private static string Value(Term term)
    {
        if (term.Parts is var (subject, predicate, target))
        {
            return $"{{\"@id\": {{{Id(subject)}, {TermSyntax.Quote(predicate.Value)}: [{Value(target)}]}}}}";
        }

        if (!term.IsLiteral)
        {
            return $"{{{Id(term)}}}";
        }

        var details =
            Member("@language", term.Language)
            + Member("@direction", term.Direction)
            + Member("@type", term.Datatype);
        return $"{{\"@value\": {TermSyntax.Quote(term.Value)}{details}}}";
    }

    private static string Member(string key, string? value) =>
        value is null ? "" : $", \"{key}\": {TermSyntax.Quote(value)}";
}
