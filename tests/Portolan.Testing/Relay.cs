using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Portolan.Testing;

/// <summary>Stands between the proxy and an endpoint, to log, delay and spoil requests. Every path is passed on.</summary>
public sealed class Relay : IAsyncDisposable
{
    private readonly HttpMessageInvoker _client = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false }
    );
    private readonly ConcurrentQueue<Fault> _next = new();
    private readonly List<RelayedRequest> _requests = [];
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Uri _endpoint;
    private readonly WebApplication _app;
    private int _inFlight;

    private Relay(Uri endpoint)
    {
        _endpoint = endpoint;
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .UseUrls("http://127.0.0.1:0")
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestLineSize = 1 << 20;
            });
        _app = builder.Build();
        _app.Run(HandleAsync);
    }

    /// <summary>The endpoint's URL by way of the relay.</summary>
    public string SparqlUrl => _app.Urls.First() + _endpoint.PathAndQuery;

    /// <summary>Added to each request, as by a distant endpoint.</summary>
    public TimeSpan Delay { get; set; }

    /// <summary>Chooses each request's fault, or null to pass it on, once those of <see cref="Next"/> are used up.</summary>
    public Func<RelayedRequest, Fault?> Script { get; set; } = _ => null;

    public IReadOnlyList<RelayedRequest> Requests
    {
        get
        {
            lock (_requests)
            {
                return [.. _requests];
            }
        }
    }

    public int Count => Requests.Count;

    /// <summary>The most requests that have waited for the start of their replies at one time.</summary>
    public int PeakConcurrency { get; private set; }

    public static async Task<Relay> StartAsync(string sparqlUrl)
    {
        var relay = new Relay(new(sparqlUrl));
        await relay._app.StartAsync();
        return relay;
    }

    /// <summary>Spoils the next requests, whatever they are.</summary>
    public void Next(Fault fault, int times = 1)
    {
        for (var time = 0; time < times; time++)
        {
            _next.Enqueue(fault);
        }
    }

    /// <summary>Sends a logged request through the relay again, and discards the reply.</summary>
    public async Task ReplayAsync(RelayedRequest request)
    {
        using var response = await _client.SendAsync(request.To(new Uri(SparqlUrl)), CancellationToken.None);
        await response.EnsureSuccessStatusCode().Content.CopyToAsync(Stream.Null);
    }

    /// <summary>Forgets the log, the peak and all faults. The delay stays.</summary>
    public void Reset()
    {
        lock (_requests)
        {
            _requests.Clear();
            _next.Clear();
            Script = _ => null;
            PeakConcurrency = 0;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
        _client.Dispose();
    }

    private async Task HandleAsync(HttpContext context)
    {
        var request = await RelayedRequest.ReadAsync(context, Stopwatch.GetElapsedTime(_started));
        Fault? fault;
        lock (_requests)
        {
            _requests.Add(request = request with { Number = _requests.Count + 1 });
            fault = _next.TryDequeue(out var next) ? next : Script(request);
            PeakConcurrency = Math.Max(PeakConcurrency, Interlocked.Increment(ref _inFlight));
        }

        // A request stops counting before its reply is written, or the client's next one could be counted beside it.
        HttpResponseMessage response;
        try
        {
            await Task.Delay(Delay, context.RequestAborted);
            Task<HttpResponseMessage> Forward() =>
                _client.SendAsync(request.To(_endpoint), context.RequestAborted);
            response = await (fault is null ? Forward() : fault.Reply(Forward, context.RequestAborted));
        }
        catch (HttpRequestException)
        {
            context.Abort();
            return;
        }
        finally
        {
            Interlocked.Decrement(ref _inFlight);
        }

        using (response)
        {
            await CopyAsync(response, context.Response, context.RequestAborted);
        }
    }

    private static async Task CopyAsync(
        HttpResponseMessage from,
        HttpResponse to,
        CancellationToken cancellation
    )
    {
        to.StatusCode = (int)from.StatusCode;
        foreach (var (name, values) in from.Headers.NonValidated.Concat(from.Content.Headers.NonValidated))
        {
            if (!RelayedRequest.IsHopByHop(name))
            {
                to.Headers[name] = values.ToArray();
            }
        }

        await from.Content.CopyToAsync(to.Body, cancellation);
    }
}
