using System.Threading.RateLimiting;
using Portolan.Graphs;

namespace Portolan.Proxy.Upstreams;

/// <summary>Holds a lease on the upstream budget from before a request is sent until its reply's body ends.</summary>
internal sealed class BudgetHandler(RateLimiter limiter, UpstreamSettings settings, HttpMessageHandler inner)
    : DelegatingHandler(inner)
{
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var lease = limiter.AttemptAcquire() is { IsAcquired: true } atOnce
            ? atOnce
            : await WaitAsync(cancellationToken);
        try
        {
            var response = await base.SendAsync(request, cancellationToken);
            var body = new StreamContent(
                new LeasedStream(await response.Content.ReadAsStreamAsync(cancellationToken), lease)
            );
            foreach (var (name, values) in response.Content.Headers.NonValidated)
            {
                body.Headers.TryAddWithoutValidation(name, values.ToString());
            }

            response.Content = body;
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
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeSpan.FromSeconds(settings.QueueTimeout));
        try
        {
            return await limiter.AcquireAsync(1, patience.Token) is { IsAcquired: true } lease
                ? lease
                : throw Busy($"its queue is full (--upstream-queue {settings.Queue})");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw Busy($"no turn came in time (--upstream-queue-timeout {settings.QueueTimeout})");
        }
    }
}
