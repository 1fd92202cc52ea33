using System.Net;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Transport;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Server.Observability;

/// <summary>Whether this replica should be sent requests. Redis has no say, since a replica works without it.</summary>
internal sealed class Readiness(
    SourceSettings source,
    ObservabilitySettings settings,
    CredentialSettings credentials,
    GatewaySettings gateway,
    IServiceProvider services,
    IHostApplicationLifetime lifetime,
    TimeProvider clock
)
{
    private const string NoAnswer = "The endpoint does not answer.";

    private static readonly int[] RefusalsOfPost = [400, 403, 404, 405, 415, 501];

    private static readonly TimeSpan IntervalWhileReady = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan IntervalWhileNotReady = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(10);

    // Kubernetes gives a probe one second.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(800);

    private readonly Lock _gate = new();
    private Task _probe = Task.CompletedTask;
    private long? _probed;
    private bool _hasVerdict;
    private volatile string? _obstacle = NoAnswer;

    /// <returns>Why the replica is not ready, or null.</returns>
    public async Task<string?> FindObstacleAsync()
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return "The proxy is shutting down.";
        }

        if (source.Upstreams.Count == 0 || settings.ReadyWithoutUpstream)
        {
            return null;
        }

        await CurrentProbe()
            .WaitAsync(LongestWait, clock)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _obstacle;
    }

    private static bool RefusesPost(HttpResponseMessage response) =>
        RefusalsOfPost.Contains((int)response.StatusCode);

    /// <summary>Anyone may ask for /readyz, so it must not cost the endpoint a request each time.</summary>
    private Task CurrentProbe()
    {
        lock (_gate)
        {
            var interval = _obstacle is null ? IntervalWhileReady : IntervalWhileNotReady;
            var isDue = _probed is not { } probed || clock.GetElapsedTime(probed) >= interval;
            if (_probe.IsCompleted && isDue)
            {
                _probed = clock.GetTimestamp();
                _probe = ProbeAsync();
            }

            return _probe;
        }
    }

    private async Task ProbeAsync()
    {
        var upstream = services.GetRequiredService<Upstream>();
        using var timeout = new CancellationTokenSource(ProbeTimeout, clock);
        try
        {
            using var response = await AskAsync(upstream, timeout.Token);

            // During a pause the reply is the proxy's own, and says nothing new of the endpoint.
            if (response.RequestMessage is not null || !_hasVerdict)
            {
                _obstacle = ObstacleIn(response, upstream.Url);
                _hasVerdict = true;
            }
        }
        catch (Exception failure)
            when (failure is OperationCanceledException or PortolanException { Fault: not Fault.Upstream })
        {
            // The probe was stuck behind other requests. Taking a busy replica out of service would only load the others more.
        }
        catch (Exception failure) when (failure is HttpRequestException or PortolanException)
        {
            _obstacle = NoAnswer;
        }
    }

    private static async Task<HttpResponseMessage> AskAsync(Upstream upstream, CancellationToken cancellation)
    {
        using var post = UpstreamRequests.Probe(HttpMethod.Post, upstream.Url);
        var response = await upstream.Invoker.SendAsync(post, cancellation);
        if (!RefusesPost(response))
        {
            return response;
        }

        response.Dispose();
        using var get = UpstreamRequests.Probe(HttpMethod.Get, upstream.Url);
        return await upstream.Invoker.SendAsync(get, cancellation);
    }

    private string? ObstacleIn(HttpResponseMessage response, Uri url)
    {
        var status = (int)response.StatusCode;
        var isPage = response.Content.Headers.ContentType?.MediaType == "text/html";

        // The probe has neither a client's credentials nor the headers and parameters that clients are to send.
        var lacksClientsCredentials = !credentials.SignsInTo(source);
        var lacksClientsContext = gateway.ForwardedHeaders.Count + gateway.ForwardedParameters.Count > 0;
        return status switch
        {
            < 300 when isPage && !lacksClientsCredentials =>
                "The endpoint answers a query with a web page, such as a login page. Check the operator's credentials.",
            < 300 when isPage => "The endpoint answers a query with a web page. Check the URL of --upstream.",
            < 300 or (int)HttpStatusCode.TooManyRequests => null,
            < 400 when Uri.TryCreate(url, response.Headers.Location, out var target) =>
                $"The endpoint redirects ({status}) to {target.GetLeftPart(UriPartial.Path)}. Give that URL as --upstream.",
            401 or 403 when lacksClientsCredentials => null,
            401 or 403 => $"The endpoint refuses the operator's credentials ({status}).",
            400 when lacksClientsContext => null,
            404 => "The endpoint answers 404. Check the path of --upstream.",
            _ => $"The endpoint answers {status}.",
        };
    }
}
