using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Yarp.ReverseProxy.LoadBalancing;
using Yarp.ReverseProxy.Model;

namespace Portolan.Proxy.Transport;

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
    private const int LongestError = 1 << 22;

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
        var authorization = request.Authorization();
        var untried = _replicas.Keys.ToList();
        while (true)
        {
            var destination = Take(untried);
            var replica = _replicas[destination];
            request.RequestUri = AddressAt(replica, asked);
            try
            {
                var response = await base.SendAsync(request, cancellationToken);
                var isLastResort = untried.Count == 0;
                if (isLastResort || !await IsDownAsync(replica, response, authorization, cancellationToken))
                {
                    return response;
                }

                PassOver(replica, $"status {(int)response.StatusCode}");
                response.Dispose();
            }
            catch (HttpRequestException failure) when (untried.Count > 0)
            {
                PassOver(replica, failure.HttpRequestError.ToString());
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

    private static bool IsUnavailable(HttpResponseMessage response) =>
        response.StatusCode is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable;

    /// <remarks>Reading the body to its end also frees the connection for a probe.</remarks>
    private static async Task<bool> BlamesQueryAsync(
        HttpResponseMessage response,
        CancellationToken cancellation
    )
    {
        await response.Content.LoadIntoBufferAsync(LongestError, cancellation);
        var error = Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync(cancellation));
        return QueryTimeOut().IsMatch(error);
    }

    // Fuseki and RDF4J say so, and a replica that is busy with the rest of such a query might fail the probe too.
    [GeneratedRegex(@"\bquery\b.{0,40}\b(timed out|timeout|too long)", RegexOptions.IgnoreCase)]
    private static partial Regex QueryTimeOut();

    private Uri AddressAt(Replica replica, Uri asked)
    {
        var path = asked.AbsolutePath == urls[0].AbsolutePath ? replica.Url.AbsolutePath : asked.AbsolutePath;
        return UpstreamRequests.Verbatim(replica.Url.Origin() + path + asked.Query);
    }

    /// <summary>
    /// Engines also answer 503 to a query that is too heavy, which would be as heavy on every replica. A replica that still
    /// answers a trivial query is up.
    /// </summary>
    private async Task<bool> IsDownAsync(
        Replica replica,
        HttpResponseMessage response,
        string? authorization,
        CancellationToken cancellation
    )
    {
        if (!IsUnavailable(response))
        {
            return false;
        }

        try
        {
            if (await BlamesQueryAsync(response, cancellation))
            {
                return false;
            }

            var asksForPause = response.Headers.RetryAfter is not null;
            return asksForPause || !await AnswersProbeAsync(replica, authorization, cancellation);
        }
        catch
        {
            response.Dispose();
            throw;
        }
    }

    private async Task<bool> AnswersProbeAsync(
        Replica replica,
        string? authorization,
        CancellationToken cancellation
    )
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(settings.ConnectTimeout), clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        using var probe = UpstreamRequests.Probe(HttpMethod.Get, replica.Url);
        if (authorization is not null)
        {
            probe.Headers.TryAddWithoutValidation("Authorization", authorization);
        }

        try
        {
            using var response = await base.SendAsync(probe, either.Token);
            return response.StatusCode < HttpStatusCode.InternalServerError;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>Picks a replica that is not being passed over, or any if all are.</summary>
    private DestinationState Take(List<DestinationState> untried)
    {
        lock (_replicas)
        {
            var now = clock.GetUtcNow();
            var ready = untried.FindAll(destination => _replicas[destination].PassedOverUntil <= now);
            var chosen = _policy.PickDestination(_noRequest, _cluster, ready.Count > 0 ? ready : untried)!;
            chosen.ConcurrentRequestCount++;
            untried.Remove(chosen);
            return chosen;
        }
    }

    private void PassOver(Replica replica, string cause)
    {
        lock (_replicas)
        {
            replica.PassedOverUntil = clock.GetUtcNow().AddSeconds(settings.Rest);
        }

        LogPassedOver(replica.Url.Origin(), cause, settings.Rest);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The upstream {Origin} failed ({Cause}) and is passed over for {Seconds} seconds."
    )]
    private partial void LogPassedOver(string origin, string cause, double seconds);

    private sealed class Replica(Uri url)
    {
        public Uri Url { get; } = url;

        public DateTimeOffset PassedOverUntil { get; set; }
    }
}
