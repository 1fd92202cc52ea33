using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Results as CSV, TSV or an HTML table, a row at a time.</summary>
internal static class TextResultsWriter
{
    public static IEnumerable<string> Csv(TableResult table) =>
        table
            .Rows.Select(row => row.Select(cell => CsvCell(PlainText(cell))))
            .Prepend(table.Variables)
            .Select(cells => string.Join(',', cells) + "\r\n");

    public static IEnumerable<string> Tsv(TableResult table) =>
        table
            .Rows.Select(row => row.Select(cell => $"{cell}"))
            .Prepend(table.Variables.Select(name => "?" + name))
            .Select(cells => string.Join('\t', cells) + "\n");

    public static IEnumerable<string> Html(TableResult table) =>
        table
            .Rows.Select(row => HtmlRow("td", row.Select(cell => cell?.Id ?? "")))
            .Prepend(HtmlRow("th", table.Variables))
            .Prepend(
                "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>Results</title>\n<table class=\"sparql\">\n"
            )
            .Append("</table>\n");

    private static string HtmlRow(string element, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(text => $"<{element}>{XmlText.Show(text)}</{element}>"))}</tr>\n";

    private static string PlainText(Term? cell) =>
        cell switch
        {
            null => "",
            { Parts: { } parts } =>
                $"<<( {Part(parts.Subject)} {Part(parts.Predicate)} {Part(parts.Target)} )>>",
            { IsBlank: true } blank => blank.Id,
            { } term => term.Value,
        };

    private static string Part(Term term) => term.IsLiteral ? Quoted(term.Value) : PlainText(term);

    private static string CsvCell(string text) => text.AsSpan().ContainsAny(",\"\r\n") ? Quoted(text) : text;

    private static string Quoted(string text) =>
        $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
