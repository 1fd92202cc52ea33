using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Portolan.Testing;

namespace Portolan.EngineTests.Gateway;

/// <summary>A server on loopback that answers as the test says, for the engines and gateways that do not run here.</summary>
internal sealed class ScriptedEndpoint : IAsyncDisposable
{
    public const string True = """{"head":{},"boolean":true}""";

    private readonly WebApplication _app;

    private ScriptedEndpoint()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(async context =>
        {
            var request = await ReadAsync(context.Request);
            Requests.Enqueue(request);
            await Script(request, context.Response);
        });
    }

    public string Origin => _app.Urls.First();

    public string Url => Origin + "/ds/sparql";

    public ConcurrentQueue<RelayedRequest> Requests { get; } = [];

    public Func<RelayedRequest, HttpResponse, Task> Script { get; set; } =
        (_, response) => SendAsync(response);

    public static async Task<ScriptedEndpoint> StartAsync()
    {
        var endpoint = new ScriptedEndpoint();
        await endpoint._app.StartAsync();
        return endpoint;
    }

    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public static Task SendAsync(
        HttpResponse response,
        int status = 200,
        string body = True,
        params string[] headers
    )
    {
        response.StatusCode = status;
        response.ContentType = status == 200 ? Http.JsonResults : "text/plain";
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            response.Headers[header[0]] = header[1];
        }

        return response.WriteAsync(body);
    }

    /// <summary>Gives every request this reply from now on.</summary>
    public void Answer(int status = 200, string body = True, params string[] headers) =>
        Script = (_, response) => SendAsync(response, status, body, headers);

    public Task<ProxyHost> StartProxyAsync(params string[] flags) =>
        StartProxyAsync(TimeProvider.System, flags);

    public Task<ProxyHost> StartProxyAsync(TimeProvider clock, params string[] flags) =>
        ProxyHost.StartAsync(services => services.AddSingleton(clock), ["--upstream", Url, .. flags]);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private static async Task<RelayedRequest> ReadAsync(HttpRequest request)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        var headers = request.Headers.ToDictionary(header => header.Key, header => $"{header.Value}");
        return new(
            request.Method,
            request.Path + request.QueryString,
            headers,
            body.ToArray(),
            TimeSpan.Zero
        );
    }
}
