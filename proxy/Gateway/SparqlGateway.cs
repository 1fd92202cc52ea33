using Portolan.Graphs;
using Portolan.Proxy.Observability;
using Portolan.Proxy.Sources;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Gateway;

/// <summary>The way of a plain SPARQL request: past the guard, to the cache, and on to a handler or the endpoint.</summary>
internal sealed class SparqlGateway(
    SparqlRequestReader reader,
    ServiceDescription description,
    UpdateGuard guard,
    ResponseCache cache,
    Forwarder forwarder,
    IEnumerable<IQueryHandler> handlers,
    Upstream upstream,
    GatewaySettings settings,
    SourceSettings source,
    ProxyMetrics metrics,
    TimeProvider clock
)
{
    private readonly IQueryHandler[] _handlers = [.. handlers];
    private readonly Uri _updateUrl =
        settings.UpdateUrl is { } url && source.Upstreams.Count > 0 ? new Uri(url) : upstream.Url;
    private readonly Flights _flights = new();

    /// <param name="witness">Sees the reply to a query before the client has all of it.</param>
    public async Task ServeAsync(HttpContext context, Func<SparqlRequest, Reply, Task>? witness = null)
    {
        if (await reader.ReadAsync(context) is not { } request)
        {
            await description.WriteAsync(context);
        }
        else if (request.Classification.Write is { } cause)
        {
            UpdateGuard.Admit(request.Caller, cause);
            await UpdateAsync(context, request);
        }
        else
        {
            await QueryAsync(
                context,
                request,
                witness is null ? _ => Task.CompletedTask : reply => witness(request, reply)
            );
        }
    }

    private async Task UpdateAsync(HttpContext context, SparqlRequest request)
    {
        var forgotten = false;
        try
        {
            var url = request.Operation == SparqlRequest.Update ? _updateUrl : upstream.Url;
            var relay = await RelayAsync(context, request, url, null, async reply =>
            {
                await guard.ForgetAsync();
                forgotten = !reply.IsTruncated;
            });
            await relay.SendHeldAsync(context);
        }
        finally
        {
            await (forgotten ? Task.CompletedTask : guard.ForgetAsync());
        }
    }

    private async Task QueryAsync(HttpContext context, SparqlRequest request, Func<Reply, Task> witness)
    {
        var wishes = CacheWishes.Of(context.Request);
        if (!cache.Enabled || request.Classification.IsVolatile || wishes.NoStore)
        {
            Report(context, "bypass", "Portolan; fwd=bypass");
            await FetchAsync(context, request, witness);
            return;
        }

        var key = cache.KeyOf(request);
        while (true)
        {
            var (stored, generation) = await cache.ReadAsync(key, context.RequestAborted);
            if (stored is { } hit && wishes.Accepts(hit.Age))
            {
                Report(context, "hit", $"Portolan; hit; ttl={(long)hit.Left.TotalSeconds}");
                context.Response.Headers.Age = $"{(long)hit.Age.TotalSeconds}";
                await SendAsync(hit.Reply);
                return;
            }

            // A client that insists on a fresh answer cannot share one that was asked for before it came.
            using var flight = wishes.Accepts(TimeSpan.Zero)
                ? _flights.Join(key, generation)
                : Flights.Alone();
            var shared = flight.IsLeader ? null : await flight.Outcome.WaitAsync(context.RequestAborted);
            if (shared is { IsTruncated: false })
            {
                Report(context, "collapsed", "Portolan; fwd=miss; collapsed");
                await SendAsync(shared);
                return;
            }

            // With no reply at all, the leader's client has left, and one of those who waited takes its place.
            if (flight.IsLeader || shared is not null)
            {
                Report(context, "miss", stored is null ? "Portolan; fwd=miss" : "Portolan; fwd=request");
                await LeadAsync(flight, generation);
                return;
            }
        }

        async Task SendAsync(Reply reply)
        {
            await witness(reply);
            await reply.WriteAsync(context);
        }

        async Task LeadAsync(Flights.Flight flight, long generation)
        {
            try
            {
                await FetchAsync(context, request, async reply =>
                {
                    await cache.OfferAsync(key, reply, generation);
                    flight.Land(reply);
                    await witness(reply);
                });
            }
            catch (PortolanException failure) when (!context.RequestAborted.IsCancellationRequested)
            {
                flight.Fail(failure);
                throw;
            }
        }
    }

    private async Task FetchAsync(HttpContext context, SparqlRequest request, Func<Reply, Task> finished)
    {
        using var answer = await HandleAsync(context, request);
        var relay = await RelayAsync(context, request, upstream.Url, answer, finished);
        if (answer is null && relay.Held is { Failure: not ReplyFailure.None } failure)
        {
            using var recovered = await RecoverAsync(context, request, failure);
            if (recovered is not null)
            {
                relay = await RelayAsync(context, request, upstream.Url, recovered, finished);
            }
        }

        await relay.SendHeldAsync(context);
    }

    private async Task<HttpResponseMessage?> RecoverAsync(
        HttpContext context,
        SparqlRequest request,
        Reply failure
    )
    {
        foreach (var handler in _handlers)
        {
            if (await handler.RecoverAsync(request, context, failure) is { } answer)
            {
                return answer;
            }
        }

        return null;
    }

    private async ValueTask<HttpResponseMessage?> HandleAsync(HttpContext context, SparqlRequest request)
    {
        foreach (var handler in _handlers)
        {
            if (handler.Wants(request) && await handler.AnswerAsync(request, context) is { } answer)
            {
                return answer;
            }
        }

        return null;
    }

    private async Task<ReplyRelay> RelayAsync(
        HttpContext context,
        SparqlRequest request,
        Uri url,
        HttpResponseMessage? answer,
        Func<Reply, Task> finished
    )
    {
        await using var relay = new ReplyRelay(request, url, settings, clock, finished)
        {
            MayStore = answer?.Headers.CacheControl?.NoStore != true,
        };
        await forwarder.SendAsync(context, relay, (message, cancellation) =>
        {
            // YARP lets only a handler, not a transform, replace the body, which has been read by now.
            request.Fill(message, url);
            return answer is null
                ? forwarder.SendUpstreamAsync(message, cancellation)
                : Task.FromResult(answer);
        });
        return relay;
    }

    private void Report(HttpContext context, string result, string status)
    {
        metrics.CountResponse(result);
        context.Response.Headers["Cache-Status"] = status;
    }
}
