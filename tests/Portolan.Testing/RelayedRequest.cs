using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace Portolan.Testing;

/// <summary>A request as a <see cref="Relay"/> received it.</summary>
/// <param name="Target">The path and query string, as sent.</param>
/// <param name="Arrived">Since the relay started.</param>
public sealed record RelayedRequest(
    string Method,
    string Target,
    IReadOnlyDictionary<string, string> Headers,
    byte[] Content,
    TimeSpan Arrived
)
{
    /// <summary>Its place in the log, from 1.</summary>
    public int Number { get; init; }

    public string Body => Encoding.UTF8.GetString(Content);

    /// <summary>The text of the query or update, however it was sent. Empty if there is none.</summary>
    public string Query =>
        ContentType.StartsWith("application/sparql-", StringComparison.Ordinal)
            ? Body
            : Parameter("query").Concat(Parameter("update")).FirstOrDefault("");

    private string ContentType => Headers.GetValueOrDefault("Content-Type", "");

    /// <summary>The values of a parameter, from the query string and then the form.</summary>
    public IReadOnlyList<string> Parameter(string name)
    {
        var form = ContentType.StartsWith("application/x-www-form-urlencoded", StringComparison.Ordinal)
            ? Body
            : "";
        var fields = QueryHelpers.ParseQuery($"{Target.Split('?', 2).ElementAtOrDefault(1)}&{form}");
        return [.. fields.GetValueOrDefault(name).OfType<string>()];
    }

    internal static bool IsHopByHop(string header) =>
        header.ToLowerInvariant()
            is "host"
                or "connection"
                or "keep-alive"
                or "transfer-encoding"
                or "expect";

    internal static async Task<RelayedRequest> ReadAsync(HttpContext context, TimeSpan arrived)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        var headers = context.Request.Headers.ToDictionary(
            header => header.Key,
            header => header.Value.ToString(),
            StringComparer.OrdinalIgnoreCase
        );
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        return new(context.Request.Method, target, headers, body.ToArray(), arrived);
    }

    internal HttpRequestMessage To(Uri endpoint)
    {
        var exact = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        var message = new HttpRequestMessage(
            new(Method),
            new Uri(endpoint.GetLeftPart(UriPartial.Authority) + Target, exact)
        )
        {
            Content = Content.Length > 0 ? new ByteArrayContent(Content) : null,
        };

        // Faults edit replies, so these must come uncompressed.
        foreach (
            var (name, value) in Headers.Where(header =>
                !IsHopByHop(header.Key) && header.Key != "Accept-Encoding"
            )
        )
        {
            if (!message.Headers.TryAddWithoutValidation(name, value))
            {
                message.Content?.Headers.TryAddWithoutValidation(name, value);
            }
        }

        return message;
    }
}
