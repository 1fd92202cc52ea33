using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.WebUtilities;
using Portolan.Exploration.Names;
using Portolan.Graphs;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>An RFC 9457 problem document, and the one mapping from failures to HTTP statuses.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail)
{
    public const string MediaType = "application/problem+json";

    private const string TypePrefix = "urn:portolan:problem:";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,

        // People read these, and they quote IRIs between < and >. The media type and nosniff keep them from being HTML.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public string? Parameter { get; init; }

    public int? Position { get; init; }

    public IReadOnlyList<string>? Expected { get; init; }

    /// <summary>What a name that was not resolved could have meant.</summary>
    public IReadOnlyList<Candidate>? Candidates { get; init; }

    /// <summary>Seconds, as in the header, which an event stream can no longer send.</summary>
    public int? RetryAfter { get; init; }

    /// <summary>The last part of <see cref="Type"/>.</summary>
    [JsonIgnore]
    public string Kind => Type[TypePrefix.Length..];

    public static Problem Of(Exception failure) =>
        failure switch
        {
            PortolanException known => Of(known),
            BadHttpRequestException refused => Of(refused.StatusCode, refused.Message),
            OutOfMemoryException => Of(
                new PortolanException(
                    Fault.Unavailable,
                    "Portolan has too little memory for this request. Send a smaller one, or give Portolan more."
                )
            ),
            _ => Of(
                StatusCodes.Status500InternalServerError,
                "Portolan failed unexpectedly. Its log has the cause."
            ),
        };

    public static Problem Of(int status, string detail)
    {
        var title = ReasonPhrases.GetReasonPhrase(status);
        return new(TypePrefix + title.Replace(' ', '-').ToLowerInvariant(), title, status, detail);
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, Json);

    public Task WriteAsync(HttpResponse response)
    {
        var body = ToJson();
        response.StatusCode = Status;
        response.ContentType = MediaType;
        response.ContentLength = body.Length;
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.RetryAfter = RetryAfter?.ToString(System.Globalization.CultureInfo.InvariantCulture);
        return response.Body.WriteAsync(body).AsTask();
    }

    private static Problem Of(PortolanException failure)
    {
        var (status, title) = failure.Fault switch
        {
            Fault.BadRequest => (400, "The request is not valid"),
            Fault.Unauthorized => (401, "Credentials are needed"),
            Fault.Forbidden => (403, "This is not allowed"),
            Fault.NotFound => (404, "Not found"),
            Fault.NotAcceptable => (406, "No acceptable format"),
            Fault.TooLarge => (422, "The answer is past a limit"),
            Fault.Inexact => (422, "The source cannot answer exactly"),
            Fault.TooManyRequests => (429, "Too many requests"),
            Fault.Upstream => (502, "The source failed"),
            Fault.Unavailable => (503, "Try again later"),
            Fault.TimedOut => (504, "Time ran out"),
            _ => throw new ArgumentOutOfRangeException(nameof(failure)),
        };
        return new(
            TypePrefix + Exploration.Operations.Parameter.Spell(failure.Fault),
            title,
            status,
            failure.Message
        )
        {
            Parameter = failure.Parameter,
            Position = failure.Position,
            Expected = failure.Expected.Count > 0 ? failure.Expected : null,
            Candidates = (failure as UnresolvedNameException)?.Candidates,
            RetryAfter = SecondsToWait(failure),
        };
    }

    private static int? SecondsToWait(PortolanException failure)
    {
        if (failure.RetryAfter is { } wait)
        {
            return Math.Max(1, (int)Math.Ceiling(wait.TotalSeconds));
        }

        return failure.Fault is Fault.TooManyRequests or Fault.Unavailable ? 1 : null;
    }
}
