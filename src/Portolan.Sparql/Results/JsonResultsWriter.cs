using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>SPARQL Query Results JSON, a row at a time. A string as N-Triples quotes it is a JSON string too.</summary>
internal static class JsonResultsWriter
{
    public static string Truth(bool value) => $"{{\"head\": {{}}, \"boolean\": {Term.Of(value).Value}}}\n";

    public static IEnumerable<string> Write(TableResult table)
    {
        var names = table.Variables.Select(TermSyntax.Quote).ToList();
        yield return $"{{\"head\": {{\"vars\": [{string.Join(", ", names)}]}}, \"results\": {{\"bindings\": [";

        var separator = "";
        foreach (var row in table.Rows)
        {
            var cells = TableResult.Bound(names, row).Select(cell => $"{cell.Name}: {Value(cell.Term)}");
            yield return $"{separator}\n{{{string.Join(", ", cells)}}}";
            separator = ",";
        }

        yield return "\n]}}\n";
    }

    private static string Value(Term term)
    {
        if (term.Parts is var (subject, predicate, target))
        {
            var parts =
                $"\"subject\": {Value(subject)}, \"predicate\": {Value(predicate)}, \"object\": {Value(target)}";
            return $"{{\"type\": \"triple\", \"value\": {{{parts}}}}}";
        }

        var type = term.Kind switch
        {
            TermKind.Iri => "uri",
            TermKind.Blank => "bnode",
            _ => "literal",
        };
        var details =
            Member("xml:lang", term.Language)
            + Member("its:dir", term.Direction)
            + Member("datatype", term.Datatype);
        return $"{{\"type\": \"{type}\", \"value\": {TermSyntax.Quote(term.Value)}{details}}}";
    }

    private static string Member(string key, string? value) =>
        value is null ? "" : $", \"{key}\": {TermSyntax.Quote(value)}";
}
