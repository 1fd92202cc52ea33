using System.Text;
using System.Text.Json;
using System.Xml;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Trails;

/// <summary>
/// The IRIs in the rows of a SELECT's reply, row by row and in the order of its variables, read only as far as they are
/// asked for. The reply may be the start of a longer one.
/// </summary>
internal static class TableNodes
{
    private const string XmlNamespace = "http://www.w3.org/2005/sparql-results#";

    /// <exception cref="JsonException">The reply is not such a table.</exception>
    public static IEnumerable<string> FromJson(ReadOnlyMemory<byte> body)
    {
        var variables = VariablesIn(body.Span);
        var bindings = Find(body.Span, "bindings"u8) ?? throw new JsonException();
        var position = bindings + 1;
        while (ElementAt(body.Span, ref position) is { ValueKind: JsonValueKind.Object } row)
        {
            var cells = row.EnumerateObject().OrderBy(cell => variables.IndexOf(cell.Name));
            foreach (var cell in cells)
            {
                if (IriIn(cell.Value) is { } iri)
                {
                    yield return iri;
                }
            }
        }
    }

    /// <exception cref="XmlException">The reply is not such a table, or ends here.</exception>
    public static IEnumerable<string> FromXml(Stream body)
    {
        using var xml = XmlReader.Create(body, new XmlReaderSettings { CheckCharacters = false });
        if (!xml.IsStartElement("sparql", XmlNamespace))
        {
            throw new XmlException();
        }

        List<string?> variables = [];
        List<(int Column, string Iri)> row = [];
        string? binding = null;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "variable"):
                    variables.Add(xml["name"]);
                    break;
                case (XmlNodeType.Element, "binding"):
                    binding = xml["name"];
                    break;
                case (XmlNodeType.Element, "uri") when xml.Read():
                    row.Add((variables.IndexOf(binding), xml.Value.Trim()));
                    break;
                case (XmlNodeType.EndElement, "result"):
                    foreach (var cell in row.OrderBy(cell => cell.Column))
                    {
                        yield return cell.Iri;
                    }

                    row.Clear();
                    break;
            }
        }
    }

    /// <summary>CSV, and Virtuoso's TSV, do not tell an IRI from a string, so a field counts if it looks like one.</summary>
    public static IEnumerable<string> FromLines(Stream body, char separator)
    {
        using var text = new StreamReader(body);
        var hasTerms = separator == '\t' && text.Peek() != '"';
        var iris = FieldsAfterHeader(text, separator, hasQuoting: !hasTerms)
            .Select(field => hasTerms ? IriOfTerm(field) : IriOfText(field));
        foreach (var iri in iris.OfType<string>())
        {
            yield return iri;
        }
    }

    /// <summary>A last field that no separator or line break ends may be cut short, and is left out.</summary>
    private static IEnumerable<string> FieldsAfterHeader(TextReader text, char separator, bool hasQuoting)
    {
        var field = new StringBuilder();
        var isQuoted = false;
        var isHeader = true;
        for (var next = text.Read(); next >= 0; next = text.Read())
        {
            var isQuote = hasQuoting && next == '"';
            var endsField = !isQuoted && (next == separator || next == '\n');
            if (isQuote && isQuoted && text.Peek() == '"')
            {
                field.Append((char)text.Read());
            }
            else if (isQuote)
            {
                isQuoted = !isQuoted;
            }
            else if (!endsField)
            {
                field.Append((char)next);
            }
            else if (isHeader)
            {
                isHeader = next != '\n';
                field.Clear();
            }
            else
            {
                yield return field.ToString().TrimEnd('\r');
                field.Clear();
            }
        }
    }

    private static string? IriOfTerm(string field) =>
        field is ['<', not '<', .., '>'] ? CodepointEscapes.Decode(field[1..^1]) : null;

    private static string? IriOfText(string field) =>
        TermSyntax.IsAbsoluteIri(field) && !field.Any(char.IsWhiteSpace) ? field : null;

    private static string? IriIn(JsonElement cell)
    {
        var isIri = cell.TryGetProperty("type", out var type) && type.ValueEquals("uri");
        return isIri && cell.TryGetProperty("value", out var value) ? value.ToString() : null;
    }

    private static List<string> VariablesIn(ReadOnlySpan<byte> body)
    {
        if (Find(body, "vars"u8) is not { } start)
        {
            return [];
        }

        if (ElementAt(body, ref start) is not { ValueKind: JsonValueKind.Array } names)
        {
            return [];
        }

        return [.. names.EnumerateArray().Select(name => name.ToString())];
    }

    /// <summary>Where the value starts of the member with this name in <c>head</c> or <c>results</c>.</summary>
    private static int? Find(ReadOnlySpan<byte> body, ReadOnlySpan<byte> name)
    {
        var json = new Utf8JsonReader(body, isFinalBlock: false, default);
        while (json.Read())
        {
            var isMember = json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 2 };
            if (isMember && json.ValueTextEquals(name) && json.Read())
            {
                return (int)json.TokenStartIndex;
            }
        }

        return null;
    }

    /// <summary>The next value of an array, or null where the array or the bytes end.</summary>
    private static JsonElement? ElementAt(ReadOnlySpan<byte> body, ref int position)
    {
        position += Math.Max(0, body[position..].IndexOfAnyExcept(" \t\r\n,"u8));
        var json = new Utf8JsonReader(body[position..], isFinalBlock: false, default);
        if (body[position..] is [(byte)']', ..] || !JsonElement.TryParseValue(ref json, out var element))
        {
            return null;
        }

        position += (int)json.BytesConsumed;
        return element;
    }
}
