using System.Net;
using System.Text.RegularExpressions;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Redis;

namespace Portolan.Proxy.Transport;

/// <summary>
/// Obeys the endpoint's <c>Retry-After</c> for every request of the identity that got it. Some endpoints ban a client that
/// keeps asking.
/// </summary>
internal sealed partial class PauseGate(
    Pauses pauses,
    UpstreamSettings settings,
    CredentialSettings credentials,
    SourceSettings source,
    TimeProvider clock
)
{
    private readonly bool _isOneIdentity = credentials.SetsAuthorization;

    /// <summary>A 429 in the endpoint's place, if this replica already knows of a pause.</summary>
    public HttpResponseMessage? RefuseIfKnown(HttpRequestMessage request) =>
        pauses.AreAnyKnown ? Refusal(pauses.LeftHere(IdentityOf(request))) : null;

    /// <summary>A 429 in the endpoint's place, if any replica has been told to pause.</summary>
    public async ValueTask<HttpResponseMessage?> RefuseAsync(HttpRequestMessage request)
    {
        if (!pauses.AreAnyKnown && !pauses.AreShared)
        {
            return null;
        }

        return Refusal(await pauses.LeftAsync(IdentityOf(request)));
    }

    /// <summary>Starts the pause that the reply asks for, if it asks for one.</summary>
    public async ValueTask NoteAsync(HttpRequestMessage request, HttpResponseMessage response)
    {
        // Among several upstreams, a 503 speaks for one of them only.
        var isThrottled =
            response.StatusCode == HttpStatusCode.TooManyRequests
            || (response.StatusCode == HttpStatusCode.ServiceUnavailable && source.Upstreams.Count == 1);
        if (!isThrottled || response.Headers.RetryAfter is not { } header)
        {
            return;
        }

        var asked = header.Delta ?? header.Date!.Value - (response.Headers.Date ?? clock.GetUtcNow());
        var seconds = Math.Min(asked.TotalSeconds, settings.MaxPause);
        if (seconds > 0)
        {
            await pauses.StartAsync(IdentityOf(request), TimeSpan.FromSeconds(seconds));
        }
    }

    private string IdentityOf(HttpRequestMessage request)
    {
        if (_isOneIdentity || request.Authorization() is not { } authorization)
        {
            return "";
        }

        // All of a Digest header but the user's name changes from one request to the next.
        var user = DigestUser().Match(authorization);
        return Authenticator.Digest(user.Success ? user.Groups["name"].Value : authorization);
    }

    private static HttpResponseMessage? Refusal(TimeSpan left)
    {
        if (left <= TimeSpan.Zero)
        {
            return null;
        }

        var seconds = Math.Ceiling(left.TotalSeconds);
        var cause = new PortolanException(
            Fault.TooManyRequests,
            $"The endpoint asked for a pause, which lasts {seconds} seconds more."
        )
        {
            RetryAfter = left,
        };
        var response = new HttpResponseMessage(HttpStatusCode.TooManyRequests)
        {
            Content = new ByteArrayContent(Problem.Of(cause).ToJson()),
        };
        response.Content.Headers.ContentType = new(Problem.MediaType);
        response.Headers.RetryAfter = new(TimeSpan.FromSeconds(seconds));
        response.Headers.CacheControl = new() { NoStore = true };
        return response;
    }

    [GeneratedRegex("^Digest\\s(?:.*?[\\s,])?username=\"(?<name>[^\"]*)\"", RegexOptions.IgnoreCase)]
    private static partial Regex DigestUser();
}
