using Portolan.Graphs;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>
/// With <c>--complete-results</c>, lets the endpoint try a query, and evaluates it in parts if it was too much.
/// </summary>
internal sealed class ResultCompleter(
    QueryRouter router,
    QueryEvaluator evaluator,
    EndpointFacts endpoint,
    Upstream upstream,
    GatewaySettings settings,
    TimeProvider clock
) : IQueryHandler
{
    private const int LongestError = 1 << 22;

    // Virtuoso's refusals of long VALUES, and of sorting past 10,000 rows.
    private static readonly string[] Refusals = ["Too many arguments", "SR353", "SQ199", "SQ200", "SP031"];

    public bool Wants(SparqlRequest request) =>
        !request.HasResultParameters
        && request.Classification.Form is QueryForm.Select or QueryForm.Construct or QueryForm.Ask;

    public async Task<HttpResponseMessage?> AnswerAsync(SparqlRequest request, HttpContext context)
    {
        using var budget = new Budget(
            new Limits { Timeout = TimeSpan.FromSeconds(settings.Timeout) },
            clock,
            context.RequestAborted
        );

        // Virtuoso cuts a graph short with no signal, so its reply could prove nothing.
        var isBlind =
            request.Classification.Form == QueryForm.Construct
            && await endpoint.TryIdentifyAsync(request, context.RequestAborted) == Engine.Virtuoso;
        var reply = isBlind ? null : await budget.EnforceAsync(() => TryAsync(request, budget.Token));
        if (!isBlind && (reply is null || !await IsTooMuchAsync(request, reply, context.RequestAborted)))
        {
            return reply;
        }

        try
        {
            return await evaluator.AnswerAsync(
                request,
                context,
                await router.CompleteAsync(request, context.RequestAborted)
            );
        }
        catch (PortolanException unfit) when (unfit.Fault is Fault.BadRequest or Fault.NotAcceptable)
        {
            // Syntax or a format that only the endpoint knows. Its own reply passes, marked if it is cut.
            return null;
        }
    }

    private static async Task<bool> IsTooMuchAsync(
        SparqlRequest request,
        HttpResponseMessage reply,
        CancellationToken cancellation
    )
    {
        var isTooMuch = (int)reply.StatusCode switch
        {
            200 => new ReplyJudge(request, reply, mayStore: false).IsCapped(request),
            413 or 414 => true,
            400 or 500 when !(reply.Content.Headers.ContentLength > LongestError) => Refusals.Any(
                (await reply.Content.ReadAsStringAsync(cancellation)).Split("SPARQL query:")[0].Contains
            ),
            _ => false,
        };
        if (isTooMuch)
        {
            // Its connection is needed for the parts.
            reply.Dispose();
        }

        return isTooMuch;
    }

    /// <returns>Null if the endpoint cannot be reached, which the usual way then reports.</returns>
    private async Task<HttpResponseMessage?> TryAsync(SparqlRequest request, CancellationToken cancellation)
    {
        using var message = request.ToMessage(upstream.Url);
        try
        {
            return await upstream.Invoker.SendAsync(message, cancellation);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}
