using System.Text;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>SPARQL Query Results JSON, in pieces of many rows. A string as N-Triples quotes it is a JSON string too.</summary>
internal static class JsonResultsWriter
{
    private const int PieceLength = 16 * 1024;

    public static string Truth(bool value) => $"{{\"head\": {{}}, \"boolean\": {Term.Of(value).Value}}}\n";

    public static IEnumerable<string> Write(TableResult table)
    {
        var names = table.Variables.Select(TermSyntax.Quote).ToList();
        yield return $"{{\"head\": {{\"vars\": [{string.Join(", ", names)}]}}, \"results\": {{\"bindings\": [";

        var piece = new StringBuilder(2 * PieceLength);
        var separator = "\n";
        foreach (var row in table.Rows)
        {
            AppendRow(piece.Append(separator), names, row);
            separator = ",\n";
            if (piece.Length >= PieceLength)
            {
                yield return piece.ToString();
                piece.Clear();
            }
        }

        yield return piece.Append("\n]}}\n").ToString();
    }

    private static void AppendRow(StringBuilder json, List<string> names, Term?[] row)
    {
        json.Append('{');
        var separator = "";
        for (var column = 0; column < names.Count; column++)
        {
            if (row[column] is { } term)
            {
                AppendTerm(json.Append(separator).Append(names[column]).Append(": "), term);
                separator = ", ";
            }
        }

        json.Append('}');
    }

    private static void AppendTerm(StringBuilder json, Term term)
    {
        if (term.Parts is var (subject, predicate, target))
        {
            AppendTerm(json.Append("{\"type\": \"triple\", \"value\": {\"subject\": "), subject);
            AppendTerm(json.Append(", \"predicate\": "), predicate);
            AppendTerm(json.Append(", \"object\": "), target);
            json.Append("}}");
            return;
        }

        json.Append(
            term.Kind switch
            {
                TermKind.Iri => "{\"type\": \"uri\"",
                TermKind.Blank => "{\"type\": \"bnode\"",
                _ => "{\"type\": \"literal\"",
            }
        );
        AppendMember(json, ", \"value\": ", term.Value);
        AppendMember(json, ", \"xml:lang\": ", term.Language);
        AppendMember(json, ", \"its:dir\": ", term.Direction);
        AppendMember(json, ", \"datatype\": ", term.Datatype);
        json.Append('}');
    }

    private static void AppendMember(StringBuilder json, string start, string? value)
    {
        if (value is not null)
        {
            json.Append(start).Append('"').Append(TermSyntax.EscapeString(value)).Append('"');
        }
    }
}
