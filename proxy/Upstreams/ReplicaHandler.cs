using System.Net;
using Yarp.ReverseProxy.LoadBalancing;
using Yarp.ReverseProxy.Model;

namespace Portolan.Proxy.Upstreams;

/// <summary>
/// Spreads reads over the replicas of the endpoint by one of YARP's policies, and tries the next when one is down. It is a
/// handler, not a route's cluster, because generated queries pass through no route. Requests are addressed to the first URL.
/// </summary>
internal sealed partial class ReplicaHandler(
    IReadOnlyList<Uri> urls,
    UpstreamSettings settings,
    TimeProvider clock,
    ILogger<ReplicaHandler> log,
    HttpMessageHandler inner
) : DelegatingHandler(inner)
{
    private readonly ClusterState _cluster = new("upstream");
    private readonly DefaultHttpContext _noRequest = new();
    private readonly ILoadBalancingPolicy _policy = FindPolicy(settings.Balance);

    // Their ids sort in the order of the flags, which is what YARP's "first" goes by.
    private readonly Dictionary<DestinationState, Replica> _replicas = urls.Index()
        .ToDictionary(url => new DestinationState($"{url.Index:D4}"), url => new Replica(url.Item));

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        if (request.IsWrite())
        {
            return await base.SendAsync(request, cancellationToken);
        }

        var asked = request.RequestUri!;
        var untried = _replicas.Keys.ToList();
        while (true)
        {
            var destination = Take(untried);
            var replica = _replicas[destination];
            var path =
                asked.AbsolutePath == urls[0].AbsolutePath ? replica.Url.AbsolutePath : asked.AbsolutePath;
            request.RequestUri = UpstreamRequests.Verbatim(replica.Origin + path + asked.Query);
            try
            {
                var response = await base.SendAsync(request, cancellationToken);
                if (
                    response.StatusCode
                        is not (HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable)
                    || untried.Count == 0
                )
                {
                    return response;
                }

                Rest(replica, $"status {(int)response.StatusCode}");
                response.Dispose();
            }
            catch (HttpRequestException failure) when (untried.Count > 0)
            {
                Rest(replica, failure.HttpRequestError.ToString());
            }
            finally
            {
                lock (_replicas)
                {
                    destination.ConcurrentRequestCount--;
                }
            }
        }
    }

    // YARP gives out its policies only as services, among others that the proxy has no use for.
    private static ILoadBalancingPolicy FindPolicy(Balance balance)
    {
        using var yarp = new ServiceCollection().AddReverseProxy().Services.BuildServiceProvider();
        return yarp.GetServices<ILoadBalancingPolicy>()
            .Single(policy => policy.Name.StartsWith($"{balance}", StringComparison.Ordinal));
    }

    /// <summary>Picks a replica that is not resting, or any if all are.</summary>
    private DestinationState Take(List<DestinationState> untried)
    {
        lock (_replicas)
        {
            var now = clock.GetUtcNow();
            var ready = untried.FindAll(destination => _replicas[destination].RestsUntil <= now);
            var chosen = _policy.PickDestination(_noRequest, _cluster, ready.Count > 0 ? ready : untried)!;
            chosen.ConcurrentRequestCount++;
            untried.Remove(chosen);
            return chosen;
        }
    }

    private void Rest(Replica replica, string cause)
    {
        lock (_replicas)
        {
            replica.RestsUntil = clock.GetUtcNow().AddSeconds(settings.Rest);
        }

        LogResting(replica.Origin, cause, settings.Rest);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The upstream {Origin} failed ({Cause}) and is passed over for {Seconds} seconds."
    )]
    private partial void LogResting(string origin, string cause, double seconds);

    private sealed class Replica(Uri url)
    {
        public Uri Url { get; } = url;

        public string Origin { get; } = url.GetLeftPart(UriPartial.Authority);

        public DateTimeOffset RestsUntil { get; set; }
    }
}
