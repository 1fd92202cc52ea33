using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Portolan.Testing;

/// <summary>Cuts a table of SPARQL results so that it stays well formed.</summary>
internal static class ResultRows
{
    /// <param name="keep">How many rows to keep, given how many there are.</param>
    public static string Keep(string body, string? mediaType, Func<int, int> keep) =>
        mediaType switch
        {
            "text/csv" => KeepLines(body, keep, quotesSpanLines: true),
            "text/tab-separated-values" => KeepLines(body, keep, quotesSpanLines: false),
            Http.JsonResults or "application/json" => KeepBindings(body, keep),
            "application/sparql-results+xml" => KeepElements(body, keep),
            _ => body,
        };

    private static string KeepLines(string body, Func<int, int> keep, bool quotesSpanLines)
    {
        var ends = new List<int>();
        var quoted = false;
        for (var index = 0; index < body.Length; index++)
        {
            quoted ^= quotesSpanLines && body[index] == '"';
            if (body[index] == '\n' && !quoted)
            {
                ends.Add(index + 1);
            }
        }

        // The first line is the header.
        var kept = keep(Math.Max(ends.Count - 1, 0));
        return kept < ends.Count ? body[..ends[kept]] : body;
    }

    private static string KeepBindings(string body, Func<int, int> keep)
    {
        var document = JsonNode.Parse(body);
        if (
            document?["results"]?["bindings"] is not JsonArray rows
            || keep(rows.Count) is var kept && kept >= rows.Count
        )
        {
            return body;
        }

        rows.RemoveRange(kept, rows.Count - kept);
        return document.ToJsonString();
    }

    private static string KeepElements(string body, Func<int, int> keep)
    {
        var document = XDocument.Parse(body, LoadOptions.PreserveWhitespace);
        var rows = document.Descendants().Where(element => element.Name.LocalName == "result").ToList();
        rows.Skip(keep(rows.Count)).Remove();
        return document.ToString(SaveOptions.DisableFormatting);
    }
}
