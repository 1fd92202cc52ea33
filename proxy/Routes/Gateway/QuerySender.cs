using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Gets the reply to a query that the cache does not answer: from a handler, or else from the endpoint.</summary>
internal sealed class QuerySender(
    IEnumerable<IQueryHandler> handlers,
    Forwarder forwarder,
    Upstream upstream,
    GatewaySettings settings,
    TimeProvider clock
)
{
    private readonly IQueryHandler[] _handlers = [.. handlers];

    /// <param name="onReply">Gets the one reply that the client gets, before the client has its end.</param>
    public async Task SendAsync(HttpContext context, SparqlRequest request, Func<Reply, Task> onReply)
    {
        foreach (var handler in _handlers)
        {
            if (handler.Wants(request) && await handler.AnswerAsync(request, context) is { } answer)
            {
                await SendAnswerAsync(context, request, answer, onReply);
                return;
            }
        }

        var relay = new ReplyRelay(request, upstream.Url, settings, clock, onReply);
        await using (relay)
        {
            await forwarder.SendAsync(context, relay, (message, cancellation) =>
            {
                // YARP lets only a handler, not a transform, replace the body, which has been read by now.
                request.Fill(message, upstream.Url);
                return forwarder.SendUpstreamAsync(message, cancellation);
            });
        }

        if (relay.Held is { Failure: not ReplyFailure.None } failure)
        {
            // YARP has copied the status, and takes any but 200 for a response that has begun.
            context.Response.StatusCode = StatusCodes.Status200OK;
            foreach (var handler in _handlers)
            {
                if (await handler.RecoverAsync(request, context, failure) is { } answer)
                {
                    await SendAnswerAsync(context, request, answer, onReply);
                    return;
                }
            }
        }

        await relay.SendHeldAsync(context);
    }

    private async Task SendAnswerAsync(
        HttpContext context,
        SparqlRequest request,
        HttpResponseMessage answer,
        Func<Reply, Task> onReply
    )
    {
        // A handler may also pass on the endpoint's own reply, whose Cache-Control is not the handler's word.
        var forbidsStoring =
            answer.RequestMessage is null && answer.Headers.CacheControl is { NoStore: true };
        using (answer)
        {
            await using var relay = new ReplyRelay(request, upstream.Url, settings, clock, onReply)
            {
                MayStore = !forbidsStoring,
            };
            await forwarder.SendAsync(context, relay, (_, _) => Task.FromResult(answer));
            await relay.SendHeldAsync(context);
        }
    }
}
