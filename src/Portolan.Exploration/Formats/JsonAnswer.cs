using System.Text.Encodings.Web;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Formats;

internal static class JsonAnswer
{
    private static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    public static async Task WriteAsync(Answer answer, Stream output, CancellationToken cancellation)
    {
        await using var json = new Utf8JsonWriter(output, Options);
        json.WriteStartObject();
        json.WriteBoolean("complete", answer.Complete);
        json.WriteIfAny("reason", answer.Budget?.Reason);
        json.WriteIfAny("note", answer.Note);
        json.WriteIfAny("asOf", answer.AsOfText);
        json.WriteIf("sampled", answer.Sampled);
        WriteNaming(json, answer);
        if (answer.ListsGraph)
        {
            await WriteAllAsync("nodes", answer.Nodes, node => json.WriteNode(answer, node));
            await WriteAllAsync("edges", answer.Edges, edge => json.WriteEdge(answer, edge));
        }

        if (answer is ILongAnswer longAnswer)
        {
            await longAnswer.WriteMembersAsync(json, FlushIfFullAsync);
        }
        else
        {
            answer.WriteMembers(json);
        }

        answer.Provenance?.WriteMembers(json);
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
                await FlushIfFullAsync();
            }

            json.WriteEndArray();
        }

        Task FlushIfFullAsync() =>
            json.BytesPending > 250_000 ? json.FlushAsync(cancellation) : Task.CompletedTask;
    }

    private static void WriteNaming(Utf8JsonWriter json, Answer answer)
    {
        if (answer.Arguments?.Resolved is [_, ..] names)
        {
            json.WriteObjects("resolved", names, resolved =>
            {
                json.WriteString("parameter", resolved.Parameter);
                json.WriteString("name", resolved.Name);
                json.WriteString("id", resolved.Term.Id);
                json.WriteString("label", resolved.Label);
            });
        }

        if (answer.OwnLabelPredicates.Count > 0)
        {
            var predicates = answer.OwnLabelPredicates.Select(iri => answer.Terms.InternIri(iri));
            json.WriteIds("labelPredicates", predicates, answer.Terms);
        }
    }
}
