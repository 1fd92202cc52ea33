using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;
using Portolan.Graphs;
using Solution = System.Collections.Generic.Dictionary<string, Portolan.Graphs.Term>;

namespace Portolan.Conformance.Queries;

/// <summary>Reads results as lists of solutions, without the product's own readers. A boolean is one solution, and so is a triple.</summary>
internal static class ResultTable
{
    private const string ResultSet = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";
    private const string VirtuosoAsk = "__ASK_RETVAL";

    public static List<Solution> FromJson(string text)
    {
        var document = JsonElement.Parse(text);
        if (document.TryGetProperty("boolean", out var answer))
        {
            return Boolean(answer.GetBoolean());
        }

        var rows = document.GetProperty("results").GetProperty("bindings").EnumerateArray().ToList();
        if (document.GetProperty("head").GetRawText().Contains(VirtuosoAsk, StringComparison.Ordinal))
        {
            return Boolean(rows.Count > 0);
        }

        return rows.ConvertAll(row =>
            row.EnumerateObject().ToDictionary(cell => cell.Name, cell => TermOf(cell.Value))
        );
    }

    public static List<Solution> FromXml(string text)
    {
        var elements = XDocument
            .Parse(text, LoadOptions.PreserveWhitespace)
            .Descendants()
            .ToLookup(element => element.Name.LocalName);
        if (elements["boolean"].FirstOrDefault() is { } answer)
        {
            return Boolean(answer.Value.Trim() == "true");
        }

        return
        [
            .. elements["result"]
                .Select(row => row.Elements().ToDictionary(NameOf, cell => TermOf(cell.Elements().Single()))),
        ];

        static string NameOf(XElement binding) => binding.Attribute("name")!.Value;
    }

    public static List<Solution> FromTsv(string text)
    {
        var lines = text.TrimEnd('\n').Split('\n').Select(line => line.TrimEnd('\r').Split('\t')).ToList();
        return
        [
            .. lines
                .Skip(1)
                .Select(cells =>
                    lines[0]
                        .Zip(cells)
                        .Where(cell => cell.Second.Length > 0)
                        .ToDictionary(cell => cell.First[1..], cell => TermOf(cell.Second))
                ),
        ];
    }

    /// <summary>CSV keeps only the text of a term, and the label of a blank node.</summary>
    public static List<Solution> FromCsv(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","] };
        var names = parser.ReadFields() ?? [];
        List<Solution> rows = [];
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(names.Zip(cells).ToDictionary(cell => cell.First, cell => OfCell(cell.Second)));
        }

        return rows;

        static Term OfCell(string cell) =>
            cell.StartsWith("_:", StringComparison.Ordinal) ? Term.Blank(cell[2..]) : Term.Literal(cell);
    }

    /// <summary>A table in the suites' own vocabulary, or else the triples of a graph.</summary>
    public static List<Solution> FromRdf(IReadOnlyList<Statement> statements, out bool isGraph)
    {
        isGraph = !statements.Any(each => each.Target == Term.Iri(ResultSet + "ResultSet"));
        if (isGraph)
        {
            return FromGraph(statements);
        }

        if (ObjectsOf("boolean").ToList() is [var answer])
        {
            return Boolean(answer.Value == "true");
        }

        var values = statements.ToLookup(each => (each.Subject, each.Predicate.Value), each => each.Target);
        return
        [
            .. ObjectsOf("solution")
                .OrderBy(solution =>
                    Values(solution, "index")
                        .Sum(index => int.Parse(index.Value, CultureInfo.InvariantCulture))
                )
                .Select(solution =>
                    Values(solution, "binding")
                        .ToDictionary(
                            cell => Values(cell, "variable").Single().Value,
                            cell => Values(cell, "value").Single()
                        )
                ),
        ];

        IEnumerable<Term> ObjectsOf(string name) =>
            statements.Where(each => each.Predicate.Value == ResultSet + name).Select(each => each.Target);

        IEnumerable<Term> Values(Term subject, string name) => values[(subject, ResultSet + name)];
    }

    public static List<Solution> FromGraph(IEnumerable<Statement> statements) =>
        [
            .. statements
                .Distinct()
                .Select(each => new Solution
                {
                    ["s"] = each.Subject,
                    ["p"] = each.Predicate,
                    ["o"] = each.Target,
                }),
        ];

    private static List<Solution> Boolean(bool answer) => [new() { ["boolean"] = Term.Of(answer) }];

    private static Term TermOf(string turtle) => RdfReader.Parse($"<urn:s> <urn:p> {turtle} .")[0].Target;

    private static Term TermOf(JsonElement cell)
    {
        return TermOf(Member("type")!, Member("value")!, Member("xml:lang"), Member("datatype"));

        string? Member(string name) => cell.TryGetProperty(name, out var value) ? value.GetString() : null;
    }

    private static Term TermOf(XElement cell) =>
        TermOf(
            cell.Name.LocalName,
            cell.Value,
            cell.Attribute(XNamespace.Xml + "lang")?.Value,
            cell.Attribute("datatype")?.Value
        );

    private static Term TermOf(string type, string value, string? language, string? datatype) =>
        type switch
        {
            "uri" => Term.Iri(value),
            "bnode" => Term.Blank(value),
            _ => Term.Literal(value, language, language is null ? datatype : null),
        };
}
