using System.Net;
using Microsoft.Net.Http.Headers;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Transport;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Server.Access;

/// <summary>Where clients sign in to the endpoint themselves, brings them its challenge on every route.</summary>
internal sealed class ChallengeMiddleware(RequestDelegate next, Upstream upstream)
{
    public static bool IsNeeded(SourceSettings source, CredentialSettings credentials) =>
        source.Upstreams.Count > 0 && !credentials.SetsAuthorization;

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (PortolanException failure)
            when (!context.Response.HasStarted && RefusalIn(failure) is { } refusal)
        {
            throw Challenge(context, refusal.Challenges);
        }
        catch (PortolanException failure)
            when (failure.Fault == Fault.BadRequest && IsFishingForChallenge(context))
        {
            if (await AskForChallengesAsync(context.RequestAborted) is { Length: > 0 } challenges)
            {
                throw Challenge(context, challenges);
            }

            throw;
        }
    }

    private static PortolanException? RefusalIn(Exception? failure)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            if (failure is PortolanException { UpstreamStatus: StatusCodes.Status401Unauthorized } refusal)
            {
                return refusal;
            }
        }

        return null;
    }

    /// <summary>With Digest or NTLM, curl first posts no body and no credentials, only to be challenged.</summary>
    private static bool IsFishingForChallenge(HttpContext context) =>
        HttpMethods.IsPost(context.Request.Method)
        && context.Request.ContentLength == 0
        && Caller.Of(context).Identity.Length == 0;

    private static PortolanException Challenge(HttpContext context, IReadOnlyList<string> challenges)
    {
        context.Response.Headers.WWWAuthenticate = challenges
            .Where(challenge => !challenge.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            .ToArray();
        var cause = Caller.Of(context).UpstreamCredentials is null
            ? "The endpoint needs credentials. Send them in Authorization."
            : "The endpoint did not accept the credentials.";
        return new PortolanException(Fault.Unauthorized, cause);
    }

    private async Task<string[]> AskForChallengesAsync(CancellationToken cancellation)
    {
        using var probe = UpstreamRequests.Probe(HttpMethod.Post, upstream.Url);
        try
        {
            using var response = await upstream.Invoker.SendAsync(probe, cancellation);
            if (response.StatusCode != HttpStatusCode.Unauthorized)
            {
                return [];
            }

            var headers = response.Headers.NonValidated;
            return headers.TryGetValues(HeaderNames.WWWAuthenticate, out var values) ? [.. values] : [];
        }
        catch (HttpRequestException)
        {
            return [];
        }
    }
}
