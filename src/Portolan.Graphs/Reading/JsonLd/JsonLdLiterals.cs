using System.Globalization;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace Portolan.Graphs;

/// <summary>The literal that an expanded value object stands for.</summary>
internal static class JsonLdLiterals
{
    public static Term Of(JToken value, RdfDocument document)
    {
        var content = value["@value"]!;
        var type = value["@type"] is JValue { Value: string name } ? name : null;
        if (type == "@json")
        {
            return Term.Literal(Sorted(content).ToString(Formatting.None), datatype: Rdf.Namespace + "JSON");
        }

        return content.Type switch
        {
            JTokenType.String when type is not null => Term.Literal((string)content!, datatype: type),
            JTokenType.String => Term.Text(
                (string)content!,
                LanguageTags.Checked((string?)value["@language"], document, line: 0),
                (string?)value["@direction"]
            ),
            JTokenType.Boolean => Term.Literal(Term.Of((bool)content).Value, datatype: type ?? Xsd.Boolean),
            JTokenType.Integer or JTokenType.Float => Number(content, type),
            _ => throw document.Fault("This is not valid JSON-LD. A @value is no text, number or boolean."),
        };
    }

    private static Term Number(JToken content, string? type)
    {
        var number = (double)content;
        var isWhole = double.IsInteger(number) && Math.Abs(number) < 1e21;
        if (!isWhole || type == Xsd.FloatingNumber)
        {
            return Term.Literal(Scientific(number), datatype: type ?? Xsd.FloatingNumber);
        }

        var digits =
            content.Type == JTokenType.Integer
                ? content.ToString(Formatting.None)
                : new System.Numerics.BigInteger(number).ToString(CultureInfo.InvariantCulture);
        return Term.Literal(digits, datatype: type ?? Xsd.WholeNumber);
    }

    /// <summary>The canonical form of an xsd:double, with all the digits that tell it from its neighbours.</summary>
    private static string Scientific(double number)
    {
        if (!double.IsFinite(number))
        {
            return Term.Of(number).Value;
        }

        var text = "";
        for (var decimals = 1; decimals <= 16; decimals++)
        {
            text = number.ToString($"E{decimals}", CultureInfo.InvariantCulture);
            if (double.Parse(text, CultureInfo.InvariantCulture) == number)
            {
                break;
            }
        }

        var parts = text.Split('E');
        return $"{parts[0]}E{int.Parse(parts[1], CultureInfo.InvariantCulture)}";
    }

    private static JToken Sorted(JToken json) =>
        json switch
        {
            JObject members => new JObject(
                members
                    .Properties()
                    .OrderBy(member => member.Name, StringComparer.Ordinal)
                    .Select(member => new JProperty(member.Name, Sorted(member.Value)))
            ),
            JArray items => new JArray(items.Select(Sorted)),
            _ => json,
        };
}
