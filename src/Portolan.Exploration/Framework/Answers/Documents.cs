using System.Text.Json;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>What the readers of saved answers share.</summary>
internal static class Documents
{
    /// <summary>The document as a JSON object, unless it is RDF, which JSON-LD is too.</summary>
    public static JsonElement? AsJson(string document)
    {
        var text = document.TrimStart('\uFEFF').Trim();
        if (!text.StartsWith('{'))
        {
            return null;
        }

        var json = JsonElement.Parse(text, new() { MaxDepth = 1024 });
        var isJsonLd = json.EnumerateObject().Any(member => member.Name.StartsWith('@'));
        return isJsonLd ? null : json;
    }

    public static void CheckVersion(string version)
    {
        if (version != "1")
        {
            throw PortolanException.BadRequest(
                $"It has format version {TermSyntax.Quote(version)}, and this release reads up to {Answer.FormatVersion}."
            );
        }
    }

    /// <summary>The term whose <see cref="Term.Id"/> is the value of a member.</summary>
    public static Term TermAt(JsonElement json, string name) =>
        json.GetProperty(name).GetString() switch
        {
            ['_', ':', .. var label] when IsBlankLabel(label) => Term.Blank(label),
            (['"', ..] or ['<', '<', ..]) and var spelled => Prefixes.None.ReadTerm(spelled),
            { } iri when !iri.StartsWith("_:", StringComparison.Ordinal) => Term.Iri(iri),
            _ => throw PortolanException.BadRequest($"Its {name} is not a term."),
        };

    private static bool IsBlankLabel(string label) =>
        label
            .Split('.')
            .All(part =>
                part.Length > 0 && part.All(next => char.IsLetterOrDigit(next) || next is '_' or '-')
            );
}
