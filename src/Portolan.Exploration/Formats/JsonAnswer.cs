using System.Text.Encodings.Web;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Formats;

internal static class JsonAnswer
{
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static async Task WriteAsync(Answer answer, Stream output, CancellationToken cancellation)
    {
        await using var json = new Utf8JsonWriter(output, Options);
        json.WriteStartObject();
        json.WriteBoolean("complete", answer.Complete);
        json.WriteIfAny("reason", answer.Budget?.Reason);
        json.WriteIfAny("note", answer.Note);
        if (answer.ListsGraph)
        {
            await WriteAllAsync("nodes", answer.Nodes, node => json.WriteNode(answer, node));
            await WriteAllAsync("edges", answer.Edges, edge => json.WriteEdge(answer, edge));
        }

        answer.WriteMembers(json);
        json.WriteStartObject("stats");
        json.WriteNumber("upstreamRequests", answer.Budget?.UpstreamRequests ?? 0);
        json.WriteNumber("cacheHits", answer.Budget?.CacheHits ?? 0);
        json.WriteNumber("elapsedMs", (long)(answer.Budget?.Elapsed.TotalMilliseconds ?? 0));
        json.WriteEndObject();
        json.WriteEndObject();

        async Task WriteAllAsync<T>(string name, IEnumerable<T> items, Action<T> write)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                write(item);
                if (json.BytesPending > 60_000)
                {
                    await json.FlushAsync(cancellation);
                }
            }

            json.WriteEndArray();
        }
    }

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
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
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
        json.WriteString("id"u8, answer.Terms[node].Id);
        json.WriteIfAny("label", answer.LabelOf(node));
        json.WriteIf("seed", answer.Seeds.Contains(node));
        json.WriteIf("result", answer.Results.Contains(node));
        if (answer.Scores.TryGetValue(node, out var score))
        {
            json.WriteNumber("score"u8, score);
        }

        answer.WriteNodeMembers(json, node);
        json.WriteEndObject();
    }

    public static void WriteEdge(this Utf8JsonWriter json, Answer answer, Triple edge)
    {
        json.WriteStartObject();
        json.WriteString("source"u8, answer.Terms[edge.Subject].Id);
        json.WriteString("predicate"u8, answer.Terms[edge.Predicate].Id);
        json.WriteString("target"u8, answer.Terms[edge.Target].Id);
        answer.WriteEdgeMembers(json, edge);
        json.WriteEndObject();
    }
}
