using System.Threading.RateLimiting;
using Portolan.Graphs;

namespace Portolan.Proxy.Transport;

/// <summary>
/// Holds a lease on the upstream budget from before a request is sent until its reply's body ends, and sends nothing while
/// the endpoint has asked for a pause.
/// </summary>
internal sealed class BudgetHandler(
    RateLimiter limiter,
    PauseGate pause,
    UpstreamSettings settings,
    TimeProvider clock,
    HttpMessageHandler inner
) : DelegatingHandler(inner)
{
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        if (pause.RefuseIfKnown(request) is { } refusal)
        {
            return refusal;
        }

        var lease = limiter.AttemptAcquire();
        if (!lease.IsAcquired)
        {
            lease = await WaitAsync(cancellationToken);
        }

        try
        {
            // The pause may have begun while the request waited.
            if (await pause.RefuseAsync(request) is { } lateRefusal)
            {
                lease.Dispose();
                return lateRefusal;
            }

            var response = await base.SendAsync(request, cancellationToken);
            await pause.NoteAsync(request, response);
            var body = await response.Content.ReadAsStreamAsync(cancellationToken);
            response.ReplaceBody(new LeasedStream(body, lease));
            return response;
        }
        catch
        {
            lease.Dispose();
            throw;
        }
    }

    private static PortolanException Busy(string cause) =>
        new(Fault.Unavailable, $"The endpoint's budget is spent, and {cause}.")
        {
            RetryAfter = TimeSpan.FromSeconds(1),
        };

    private async Task<RateLimitLease> WaitAsync(CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(settings.QueueTimeout), clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        try
        {
            var lease = await limiter.AcquireAsync(1, either.Token);
            if (!lease.IsAcquired)
            {
                throw Busy($"its queue is full (--upstream-queue {settings.Queue})");
            }

            return lease;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw Busy($"no turn came in time (--upstream-queue-timeout {settings.QueueTimeout})");
        }
    }
}
