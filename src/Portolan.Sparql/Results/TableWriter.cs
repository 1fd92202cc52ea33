using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>The four formats of SPARQL 1.1 results, a row at a time.</summary>
internal static class TableWriter
{
    private const string XmlRoot =
        XmlText.Declaration + "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

    public static string Truth(bool value, string format) =>
        (format, Term.Of(value).Value) switch
        {
            ("json", var text) => $"{{\"head\": {{}}, \"boolean\": {text}}}\n",
            ("xml", var text) => $"{XmlRoot}<head/>\n<boolean>{text}</boolean>\n</sparql>\n",
            ("csv", var text) => $"_askResult\r\n{text}\r\n",
            (_, var text) => $"?_askResult\n{text}\n",
        };

    public static IEnumerable<string> Json(TableResult table) =>
        table
            .Rows.Select(
                (row, index) =>
                    $"{(index > 0 ? "," : "")}\n{{{string.Join(", ", Cells(table, row, JsonCell))}}}"
            )
            .Prepend(
                $"{{\"head\": {{\"vars\": [{string.Join(", ", table.Variables.Select(TermSyntax.Quote))}]}}, \"results\": "
                    + $"{{\"bindings\": ["
            )
            .Append("\n]}}\n");

    public static IEnumerable<string> Xml(TableResult table)
    {
        foreach (var term in table.Rows.SelectMany(row => row).OfType<Term>())
        {
            XmlText.Require(term);
        }

        return table
            .Rows.Select(row => $"<result>{string.Concat(Cells(table, row, XmlCell))}</result>\n")
            .Prepend(
                $"{XmlRoot}<head>{string.Concat(table.Variables.Select(name => $"<variable name=\"{name}\"/>"))}"
                    + "</head>\n<results>\n"
            )
            .Append("</results>\n</sparql>\n");
    }

    public static IEnumerable<string> Csv(TableResult table) =>
        table
            .Rows.Select(row =>
                row.Select(cell => cell is { } term ? CsvCell(term.IsBlank ? term.Id : term.Value) : "")
            )
            .Prepend(table.Variables)
            .Select(cells => string.Join(',', cells) + "\r\n");

    public static IEnumerable<string> Tsv(TableResult table) =>
        table
            .Rows.Select(row => row.Select(cell => $"{cell}"))
            .Prepend(table.Variables.Select(name => "?" + name))
            .Select(cells => string.Join('\t', cells) + "\n");

    private static IEnumerable<string> Cells(
        TableResult table,
        Term?[] row,
        Func<string, Term, string> write
    ) =>
        table
            .Variables.Zip(row)
            .Where(cell => cell.Second is not null)
            .Select(cell => write(cell.First, cell.Second!.Value));

    private static string Kind(Term term) =>
        term.IsIri ? "uri"
        : term.IsBlank ? "bnode"
        : "literal";

    private static (string Name, string Value)? Tag(Term term) =>
        term.Language is { } language ? ("xml:lang", language)
        : term.Datatype is { } datatype ? ("datatype", datatype)
        : null;

    private static string JsonCell(string variable, Term term)
    {
        var tag = Tag(term) is var (name, value) ? $", \"{name}\": {TermSyntax.Quote(value)}" : "";
        return $"{TermSyntax.Quote(variable)}: {{\"type\": \"{Kind(term)}\", \"value\": {TermSyntax.Quote(term.Value)}{tag}}}";
    }

    private static string XmlCell(string variable, Term term)
    {
        var tag = Tag(term) is var (name, value) ? $" {name}=\"{XmlText.Escape(value)}\"" : "";
        return $"<binding name=\"{variable}\"><{Kind(term)}{tag}>{XmlText.Escape(term.Value)}</{Kind(term)}></binding>";
    }

    private static string CsvCell(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
