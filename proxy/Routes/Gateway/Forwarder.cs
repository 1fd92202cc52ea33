using Portolan.Graphs;
using Portolan.Proxy.Transport;
using Portolan.Sources.Endpoints;
using Yarp.ReverseProxy.Forwarder;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Passes one request through YARP, and turns YARP's errors into the proxy's own.</summary>
internal sealed class Forwarder(
    IHttpForwarder yarp,
    Upstream upstream,
    GatewaySettings settings,
    TimeProvider clock
)
{
    private readonly string _origin = upstream.Url.Origin();
    private readonly TimeSpan _timeout = TimeSpan.FromSeconds(settings.Timeout);
    private readonly ForwarderRequestConfig _config = new()
    {
        ActivityTimeout = TimeSpan.FromSeconds(settings.Timeout),
    };

    public delegate Task<HttpResponseMessage> Sender(
        HttpRequestMessage message,
        CancellationToken cancellation
    );

    public static PortolanException BrokeOff(Exception? cause) =>
        new(Fault.Upstream, "The endpoint's reply broke off.", cause);

    /// <summary>Marks the problem document that is about to be sent as no whole answer.</summary>
    public static void MarkIncomplete(HttpContext context) =>
        context.Response.OnStarting(() =>
        {
            context.Response.Headers[Reply.CompleteHeader] = "false";
            return Task.CompletedTask;
        });

    /// <param name="origin">Where the request goes, if not to the first <c>--upstream</c>.</param>
    /// <exception cref="PortolanException">
    /// There is no reply. If one breaks after it has begun, the connection is broken.
    /// </exception>
    public async Task SendAsync(
        HttpContext context,
        HttpTransformer transformer,
        Sender send,
        string? origin = null
    )
    {
        using var invoker = new HttpMessageInvoker(new SenderHandler(send));
        var error = await yarp.SendAsync(context, origin ?? _origin, invoker, _config, transformer);
        if (error == ForwarderError.None || context.Response.HasStarted)
        {
            return;
        }

        context.RequestAborted.ThrowIfCancellationRequested();
        MarkIncomplete(context);
        throw Explain(context.GetForwarderErrorFeature()?.Exception);
    }

    public Task<HttpResponseMessage> SendUpstreamAsync(
        HttpRequestMessage message,
        CancellationToken cancellation
    ) => upstream.Invoker.SendAsync(message, cancellation);

    /// <summary>
    /// A write is waited for even if its client leaves: the endpoint would carry on, and the caches can be cleared only
    /// when it is done.
    /// </summary>
    public async Task<HttpResponseMessage> WriteAsync(HttpRequestMessage message)
    {
        message.MarkAsWrite();
        using var timeout = new CancellationTokenSource(_timeout, clock);
        return await upstream.Invoker.SendAsync(message, timeout.Token);
    }

    /// <summary>Reads a reply into memory, from where it can still be relayed.</summary>
    public async Task BufferAsync(HttpResponseMessage response)
    {
        using var timeout = new CancellationTokenSource(_timeout, clock);
        try
        {
            await response.Content.LoadIntoBufferAsync(timeout.Token);
        }
        catch
        {
            response.Dispose();
            throw;
        }
    }

    // The messages of the network's exceptions name the endpoint's address, which clients need not know.
    private Exception Explain(Exception? failure) =>
        failure switch
        {
            PortolanException or BadHttpRequestException or OutOfMemoryException => failure,
            AggregateException { InnerExceptions: [BadHttpRequestException refused, ..] } => refused,
            OperationCanceledException => new PortolanException(
                Fault.TimedOut,
                $"The endpoint was silent for too long (--upstream-timeout {settings.Timeout}).",
                failure
            ),
            HttpRequestException
            {
                HttpRequestError: HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError
            } => new PortolanException(Fault.Upstream, "The endpoint cannot be reached.", failure),
            HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
                new PortolanException(
                    Fault.Upstream,
                    "No secure connection to the endpoint could be made.",
                    failure
                ),
            _ => BrokeOff(failure),
        };

    private sealed class SenderHandler(Sender send) : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        ) => send(request, cancellationToken);
    }
}
