using System.Text;
using System.Text.Json;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <summary>What an engine said about a failure, without its echo of the query and its stack frames.</summary>
/// <param name="IsException">Whether the words came from a stack trace, or from an engine's report of an exception.</param>
internal sealed record ErrorText(string Words, bool IsException)
{
    private const string BlazegraphEcho = "SPARQL-QUERY: queryStr=";
    private const string VirtuosoEcho = "SPARQL query:";
    private const string CausedBy = "Caused by: ";

    // How much is read besides the echo. Blazegraph's nested stack traces fill tens of kilobytes.
    private const int LongestError = 64 << 10;

    // The members in which QLever, Neptune, Stardog and RDF4J's relatives describe an error.
    private static readonly string[] JsonMembers = ["code", "exception", "detailedMessage", "message"];

    public static ErrorText None { get; } = new("", false);

    public static async Task<ErrorText> ReadAsync(
        HttpResponseMessage response,
        string query,
        CancellationToken cancellation
    )
    {
        var body = new ReplyBuffer(await response.Content.ReadAsStreamAsync(cancellation));
        return Of(await ReadOnAsync(body, query, cancellation), query);
    }

    /// <summary>The error that Blazegraph has written into the middle of a result, or null if there is none.</summary>
    public static async Task<ErrorText?> ReadTrailerAsync(
        ReplyBuffer reply,
        string query,
        CancellationToken cancellation
    )
    {
        var rest = await ReadOnAsync(reply, query, cancellation);
        var start = rest.IndexOf(BlazegraphEcho, StringComparison.Ordinal);
        return start < 0 ? null : Of(rest[start..], query);
    }

    public static ErrorText Of(string body, string query)
    {
        if (FromJson(body) is { } described)
        {
            return described;
        }

        // The query's words are not the engine's diagnosis.
        var text = query.Length == 0 ? body : body.Replace(query, "", StringComparison.Ordinal);
        text = text.Replace(BlazegraphEcho, "", StringComparison.Ordinal);
        if (text.IndexOf(VirtuosoEcho, StringComparison.Ordinal) is > 0 and var echo)
        {
            text = text[..echo];
        }

        return text.Contains("\tat ", StringComparison.Ordinal)
            ? new(RootCause(text), true)
            : new(text.Trim(), false);
    }

    private static async Task<string> ReadOnAsync(
        ReplyBuffer reply,
        string query,
        CancellationToken cancellation
    )
    {
        // An echo in JSON is escaped, and so longer than the query.
        var enough = (2 * Encoding.UTF8.GetByteCount(query)) + LongestError;
        while (!reply.Ended && reply.Unread.Length < enough)
        {
            await reply.FillAsync(cancellation);
        }

        return Encoding.UTF8.GetString(reply.Unread);
    }

    private static string RootCause(string stackTrace)
    {
        var last = stackTrace.LastIndexOf(CausedBy, StringComparison.Ordinal);
        var cause = last < 0 ? stackTrace : stackTrace[(last + CausedBy.Length)..];
        var lines = cause.Split('\n').Where(line => !line.StartsWith('\t'));
        return string.Join('\n', lines).Trim();
    }

    private static ErrorText? FromJson(string body)
    {
        if (!body.AsSpan().TrimStart().StartsWith('{'))
        {
            return null;
        }

        try
        {
            var error = JsonElement.Parse(body);
            var parts = new List<string>();
            foreach (var name in JsonMembers)
            {
                if (error.TryGetProperty(name, out var member) && member.ValueKind == JsonValueKind.String)
                {
                    parts.Add(member.GetString()!);
                }
            }

            return parts.Count == 0
                ? null
                : new(string.Join(": ", parts), error.TryGetProperty("exception", out _));
        }
        catch (Exception malformed) when (malformed is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
