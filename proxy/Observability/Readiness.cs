using System.Net;
using Portolan.Graphs;
using Portolan.Proxy.Sources;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Observability;

/// <summary>Whether this replica should be sent requests. Redis has no say, since a replica works without it.</summary>
internal sealed class Readiness(
    SourceSettings source,
    ObservabilitySettings settings,
    IServiceProvider services,
    IHostApplicationLifetime lifetime,
    TimeProvider clock
)
{
    private static readonly TimeSpan VerdictLife = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(10);

    // Kubernetes gives a probe one second.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(800);

    private readonly Lock _gate = new();
    private Task _probe = Task.CompletedTask;
    private long _probed;
    private volatile bool _upstreamAnswers;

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
            .WaitAsync(Patience, clock)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _upstreamAnswers ? null : "The endpoint does not answer.";
    }

    /// <summary>Anyone may ask for /readyz, so it must not cost the endpoint a request each time.</summary>
    private Task CurrentProbe()
    {
        lock (_gate)
        {
            if (
                _probe.IsCompleted
                && clock.GetElapsedTime(_probed) >= (_upstreamAnswers ? VerdictLife : VerdictLife / 5)
            )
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
        using var request = new HttpRequestMessage(HttpMethod.Post, upstream.Url);
        request.Content = new FormUrlEncodedContent([new("query", "ASK {}")]);
        request.Headers.Accept.ParseAdd("application/sparql-results+json");
        try
        {
            // A refusal is an answer too: the credentials may be the clients' to give.
            using var response = await upstream.Invoker.SendAsync(request, timeout.Token);
            _upstreamAnswers = response.StatusCode < HttpStatusCode.InternalServerError;
        }
        catch (Exception failure)
            when (failure is OperationCanceledException or PortolanException { Fault: not Fault.Upstream })
        {
            // The probe was stuck behind other requests. Taking a busy replica out of service would only load the others more.
        }
        catch (Exception failure) when (failure is HttpRequestException or PortolanException)
        {
            _upstreamAnswers = false;
        }
    }
}
