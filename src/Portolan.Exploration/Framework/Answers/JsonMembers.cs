using System.Text.Json;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>The pieces from which every answer writes its JSON.</summary>
internal static class JsonMembers
{
    // The names that are written for every node or edge.
    private static readonly JsonEncodedText Id = JsonEncodedText.Encode("id");
    private static readonly JsonEncodedText Source = JsonEncodedText.Encode("source");
    private static readonly JsonEncodedText Predicate = JsonEncodedText.Encode("predicate");
    private static readonly JsonEncodedText Target = JsonEncodedText.Encode("target");

    public static void WriteIfAny(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    public static void WriteIf(this Utf8JsonWriter json, string name, bool holds)
    {
        if (holds)
        {
            json.WriteBoolean(name, true);
        }
    }

    /// <summary>Writes an array with an object for each item.</summary>
    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeMembers
    )
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteIds(this Utf8JsonWriter json, string name, IEnumerable<int> ids, TermTable terms)
    {
        json.WriteStartArray(name);
        foreach (var id in ids)
        {
            json.WriteStringValue(terms[id].Id);
        }

        json.WriteEndArray();
    }

    public static void WriteNode(this Utf8JsonWriter json, Answer answer, int node)
    {
        json.WriteStartObject();
        json.WriteString(Id, answer.Terms[node].Id);
        json.WriteIfAny("label", answer.LabelOf(node));
        json.WriteIf("seed", answer.Seeds.Contains(node));
        json.WriteIf("result", answer.Results.Contains(node));
        if (answer.Scores.TryGetValue(node, out var score))
        {
            json.WriteNumber("score"u8, score);
        }

        answer.WriteNodeMembers(json, node);
        answer.Provenance?.WriteNodeMembers(json, node);
        json.WriteEndObject();
    }

    public static void WriteEdge(this Utf8JsonWriter json, Answer answer, Triple edge)
    {
        json.WriteStartObject();
        json.WriteTriple(edge, answer.Terms);
        json.WriteIfAny("label", answer.LabelOf(edge.Predicate));
        answer.WriteEdgeMembers(json, edge);
        json.WriteSources(answer.SourcesOf(edge));
        json.WriteEndObject();
    }

    public static void WriteTriple(this Utf8JsonWriter json, Triple triple, TermTable terms)
    {
        json.WriteString(Source, terms[triple.Subject].Id);
        json.WriteString(Predicate, terms[triple.Predicate].Id);
        json.WriteString(Target, terms[triple.Target].Id);
    }

    /// <summary>Writes the names of an edge's sources, if it has any.</summary>
    public static void WriteSources(this Utf8JsonWriter json, IReadOnlyList<string> names)
    {
        if (names.Count == 0)
        {
            return;
        }

        json.WriteStartArray("sources"u8);
        foreach (var name in names)
        {
            json.WriteStringValue(name);
        }

        json.WriteEndArray();
    }
}
