using System.Buffers;
using System.Text.Json;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>Reads what an answer adds to its JSON. That is its stable form, so a new member is shown with no further code.</summary>
internal static class Members
{
    private static readonly JsonDocumentOptions Options = new() { MaxDepth = 1024 };

    public static JsonElement Of(Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        return JsonElement.Parse(bytes.WrittenSpan, Options);
    }

    /// <summary>The term that has this id in JSON.</summary>
    public static Term TermOf(string id) =>
        id switch
        {
            ['_', ':', .. var label] => Term.Blank(label),
            ['"', ..] or ['<', '<', ..] => Prefixes.None.ReadTerm(id),
            _ => Term.Iri(id),
        };

    public static Term AsTerm(this JsonElement id) => TermOf(id.GetString()!);

    public static Term TermAt(this JsonElement json, string name) => json.GetProperty(name).AsTerm();

    public static string? TextAt(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) ? value.GetString() : null;

    public static long NumberAt(this JsonElement json, string name) => json.GetProperty(name).GetInt64();

    public static JsonElement[] ItemsAt(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var items) ? [.. items.EnumerateArray()] : [];

    /// <summary>A line for each member but those that are named.</summary>
    public static IEnumerable<string> LinesExcept(
        this JsonElement json,
        Speller speller,
        params string[] names
    ) =>
        json.EnumerateObject()
            .Where(member => !names.Contains(member.Name))
            .SelectMany(member =>
                member.Value.ValueKind == JsonValueKind.Array
                    ? speller.List($"{member.Name}:", json.ItemsAt(member.Name), item => Spell(item, speller))
                    : [$"{member.Name}: {Spell(member.Value, speller)}"]
            );

    /// <summary>The members but those that are named, in braces after a space. Empty if there are none.</summary>
    public static string BracedExcept(this JsonElement json, Speller speller, params string[] names)
    {
        var members = json.EnumerateObject()
            .Where(member => !names.Contains(member.Name) && !IsEmpty(member.Value))
            .Select(member => $"{member.Name}: {Spell(member.Value, speller)}")
            .ToList();
        return members.Count == 0 ? "" : $" {{{string.Join(", ", members)}}}";
    }

    private static bool IsEmpty(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? value.GetArrayLength() == 0
            : value.ValueKind == JsonValueKind.Null;

    private static string Spell(JsonElement value, Speller speller) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.BracedExcept(speller).TrimStart(),
            JsonValueKind.Array =>
                $"[{string.Join(", ", value.EnumerateArray().Select(item => Spell(item, speller)))}]",
            JsonValueKind.String => SpellText(value.GetString()!, speller),
            _ => value.GetRawText(),
        };

    private static string SpellText(string text, Speller speller)
    {
        var isIri =
            text.Contains("://", StringComparison.Ordinal)
            || text.StartsWith("urn:", StringComparison.Ordinal);
        return isIri && TermSyntax.IsWritableIri(text)
            ? speller.Node(Term.Iri(text))
            : Speller.OneLine(text, longest: int.MaxValue);
    }
}
