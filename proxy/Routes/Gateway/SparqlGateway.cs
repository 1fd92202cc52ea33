using Portolan.Graphs;
using Portolan.Proxy.Server.Observability;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>The way of a plain SPARQL request: past the guard, to the cache, and on to a handler or the endpoint.</summary>
internal sealed class SparqlGateway(
    SparqlRequestReader reader,
    ServiceDescription description,
    UpdateSender updates,
    QuerySender queries,
    ResponseCache cache,
    ProxyMetrics metrics
)
{
    private static readonly Func<Reply, Task> Ignore = _ => Task.CompletedTask;

    private readonly Flights _flights = new();

    /// <param name="onReply">Sees the reply to a query before the client has all of it.</param>
    public async Task ServeAsync(HttpContext context, Func<SparqlRequest, Reply, Task>? onReply = null)
    {
        if (await reader.ReadAsync(context) is not { } request)
        {
            await description.WriteAsync(context);
            return;
        }

        if (request.Classification.Write is { } cause)
        {
            UpdateGuard.Admit(context, cause);
            await updates.SendAsync(context, request);
            return;
        }

        var observe = onReply is null ? Ignore : reply => onReply(request, reply);
        if (!cache.Enabled || request.Classification.IsVolatile || request.Wishes.NoStore)
        {
            Report(context, "bypass", "Portolan; fwd=bypass");
            await queries.SendAsync(context, request, observe);
            return;
        }

        await ServeThroughCacheAsync(context, request, observe);
    }

    private static async Task SendAsync(HttpContext context, Reply reply, Func<Reply, Task> onReply)
    {
        await onReply(reply);
        await reply.WriteAsync(context);
    }

    private async Task ServeThroughCacheAsync(
        HttpContext context,
        SparqlRequest request,
        Func<Reply, Task> onReply
    )
    {
        var key = cache.KeyOf(request);
        while (true)
        {
            var (stored, generation) = await cache.ReadAsync(key, context.RequestAborted);
            if (stored is { } hit && request.Wishes.Accepts(hit.Age))
            {
                Report(context, "hit", $"Portolan; hit; ttl={(long)hit.Left.TotalSeconds}");
                context.Response.Headers.Age = $"{(long)hit.Age.TotalSeconds}";
                await SendAsync(context, hit.Reply, onReply);
                return;
            }

            using var flight = JoinFlight(request, key, generation);
            if (!flight.IsLeader)
            {
                var shared = await flight.Outcome.WaitAsync(context.RequestAborted);
                if (shared is null)
                {
                    // The leader's client has left, and one of those who waited takes its place.
                    continue;
                }

                if (shared.MayBeShared)
                {
                    Report(context, "collapsed", "Portolan; fwd=miss; collapsed");
                    await SendAsync(context, shared, onReply);
                    return;
                }
            }

            Report(context, "miss", stored is null ? "Portolan; fwd=miss" : "Portolan; fwd=request");
            await FetchAsync(context, request, flight, async reply =>
            {
                await cache.OfferAsync(key, reply, generation);
                flight.Land(reply);
                await onReply(reply);
            });
            return;
        }
    }

    /// <summary>A client that insists on a fresh answer cannot share one that was asked for before it came.</summary>
    private Flights.Flight JoinFlight(SparqlRequest request, string key, long generation) =>
        request.Wishes.Accepts(TimeSpan.Zero) ? _flights.Join(key, generation) : Flights.Alone();

    private async Task FetchAsync(
        HttpContext context,
        SparqlRequest request,
        Flights.Flight flight,
        Func<Reply, Task> onReply
    )
    {
        try
        {
            await queries.SendAsync(context, request, onReply);
        }
        catch (PortolanException failure) when (!context.RequestAborted.IsCancellationRequested)
        {
            flight.Fail(failure);
            throw;
        }
    }

    private void Report(HttpContext context, string result, string status)
    {
        metrics.CountResponse(result);
        context.Response.Headers["Cache-Status"] = status;
    }
}
