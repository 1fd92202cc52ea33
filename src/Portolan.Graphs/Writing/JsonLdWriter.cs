namespace Portolan.Graphs;

/// <summary>JSON-LD in expanded form, which needs no context and so respells nothing.</summary>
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

    private static string Value(Term term) =>
        term switch
        {
            { IsLiteral: false } => $"{{{Id(term)}}}",
            { Language: { } language } =>
                $"{{\"@value\": {TermSyntax.Quote(term.Value)}, \"@language\": {TermSyntax.Quote(language)}}}",
            { Datatype: { } datatype } =>
                $"{{\"@value\": {TermSyntax.Quote(term.Value)}, \"@type\": {TermSyntax.Quote(datatype)}}}",
            _ => $"{{\"@value\": {TermSyntax.Quote(term.Value)}}}",
        };
}
