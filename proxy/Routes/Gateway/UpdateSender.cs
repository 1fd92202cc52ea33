using System.Net;
using Portolan.Proxy.Data;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Sends a write that has been admitted to the URL that takes it, and clears the caches when it has ended.</summary>
internal sealed partial class UpdateSender(
    UpdateGuard guard,
    Forwarder forwarder,
    Upstream upstream,
    GatewaySettings settings,
    SourceSettings source,
    TimeProvider clock,
    ILogger<UpdateSender> logger
)
{
    private const string HintHeader = "Portolan-Hint";
    private const string Hint =
        "If the endpoint takes updates at another URL, give that as --upstream-update.";

    // Null until the operator or an accepted update has shown where updates go.
    private volatile Uri? _updateUrl =
        settings.UpdateUrl is { } url && source.Upstreams.Count > 0 ? new Uri(url) : null;

    public async Task SendAsync(HttpContext context, SparqlRequest request)
    {
        var isForgotten = false;
        try
        {
            await using var relay = new ReplyRelay(request, upstream.Url, settings, clock, async reply =>
            {
                await guard.ForgetAsync();
                isForgotten = !reply.IsTruncated;
            });
            await forwarder.SendAsync(context, relay, (message, _) => SendUpstreamAsync(request, message));
            await relay.SendHeldAsync(context);
        }
        finally
        {
            if (!isForgotten)
            {
                await guard.ForgetAsync();
            }
        }
    }

    /// <summary>Whether the URL turned the update away unread, as one that only takes queries does.</summary>
    private static bool IsTurnedAway(HttpResponseMessage response) =>
        response.StatusCode == HttpStatusCode.BadRequest || TakesNoUpdates(response);

    private static bool TakesNoUpdates(HttpResponseMessage response) =>
        response.StatusCode
            is HttpStatusCode.NotFound
                or HttpStatusCode.MethodNotAllowed
                or HttpStatusCode.UnsupportedMediaType;

    private async Task<HttpResponseMessage> SendUpstreamAsync(
        SparqlRequest request,
        HttpRequestMessage message
    )
    {
        var isUpdate = request.Operation == SparqlRequest.Update;
        var knownUrl = isUpdate ? _updateUrl : upstream.Url;
        request.Fill(message, knownUrl ?? upstream.Url);
        var response = await forwarder.WriteAsync(message);
        if (knownUrl is not null)
        {
            return response;
        }

        if (response.IsSuccessStatusCode)
        {
            _updateUrl = upstream.Url;
        }

        return IsTurnedAway(response) ? await TryUsualUrlAsync(request, response) : response;
    }

    private async Task<HttpResponseMessage> TryUsualUrlAsync(
        SparqlRequest request,
        HttpResponseMessage refusal
    )
    {
        refusal.Headers.TryAddWithoutValidation(HintHeader, Hint);
        if (UpdateUrls.Likely(upstream.Url) is not { } usual)
        {
            return refusal;
        }

        // Reading the refusal frees its connection.
        await forwarder.BufferAsync(refusal);
        using var message = request.ToMessage(usual);
        var response = await forwarder.WriteAsync(message);
        if (TakesNoUpdates(response))
        {
            response.Dispose();
            return refusal;
        }

        if (response.IsSuccessStatusCode)
        {
            _updateUrl = usual;
            LogFound(usual.AbsolutePath);
        }

        refusal.Dispose();
        return response;
    }

    [LoggerMessage(
        LogLevel.Information,
        "The endpoint takes updates at {Path}, so they go there from now on."
    )]
    private partial void LogFound(string path);
}
