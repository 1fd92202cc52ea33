using System.Net;
using Portolan.Sources.Caching;

namespace Portolan.Proxy.Transport;

/// <summary>For how long the endpoint lets a shared cache reuse its replies (RFC 9111, 3 and 4.2).</summary>
internal sealed class StatedLifetime(CacheSettings settings, TimeProvider clock)
{
    private readonly Lock _gate = new();
    private TimeSpan _shortest;
    private DateTimeOffset _statedAt = DateTimeOffset.MinValue;

    /// <summary>
    /// The least time that a reply had left within the last <c>--cache-ttl</c>, or null if none was limited. What is cached of
    /// generated queries is made from many replies, so the strictest counts for all.
    /// </summary>
    public TimeSpan? Shortest
    {
        get
        {
            lock (_gate)
            {
                var isRecent = clock.GetUtcNow() - _statedAt < TimeSpan.FromSeconds(settings.Ttl);
                return isRecent ? _shortest : null;
            }
        }
    }

    /// <summary>The age up to which the reply may be reused, or null if it does not say.</summary>
    public static TimeSpan? Of(HttpResponseMessage response, TimeProvider clock)
    {
        var control = response.Headers.CacheControl;
        if (control is { NoStore: true } or { Private: true } or { NoCache: true })
        {
            return TimeSpan.Zero;
        }

        var untilExpiry = response.Content.Headers.Expires - (response.Headers.Date ?? clock.GetUtcNow());
        return control?.SharedMaxAge ?? control?.MaxAge ?? untilExpiry;
    }

    public void Note(HttpResponseMessage response)
    {
        if (response.StatusCode != HttpStatusCode.OK || Of(response, clock) is not { } lifetime)
        {
            return;
        }

        var left = lifetime - (response.Headers.Age ?? TimeSpan.Zero);
        lock (_gate)
        {
            if (Shortest is not { } shortest || left <= shortest)
            {
                _shortest = left;
                _statedAt = clock.GetUtcNow();
            }
        }
    }

    /// <summary>Notes the replies to reads as they pass.</summary>
    internal sealed class Handler(StatedLifetime lifetime, HttpMessageHandler inner)
        : DelegatingHandler(inner)
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            var response = await base.SendAsync(request, cancellationToken);
            if (!request.IsWrite())
            {
                lifetime.Note(response);
            }

            return response;
        }
    }
}
