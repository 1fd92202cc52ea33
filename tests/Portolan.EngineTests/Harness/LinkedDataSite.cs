using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Portolan.Exploration.Operations;

namespace Portolan.EngineTests.Harness;

/// <summary>
/// Publishes a graph on loopback. <c>/id/NAME</c> is a 303 to <c>/doc/NAME</c>, which has the triples of its subjects.
/// </summary>
/// <remarks><c>/id/via/NAME</c> is a 303 to <c>/id/NAME</c>.</remarks>
internal sealed class LinkedDataSite : IAsyncDisposable
{
    private readonly WebApplication _app;

    private LinkedDataSite()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(context =>
        {
            var path = context.Request.Path.Value!;
            Requests.Enqueue(path);
            if (path.StartsWith("/id/", StringComparison.Ordinal))
            {
                context.Response.StatusCode = StatusCodes.Status303SeeOther;
                context.Response.Headers.Location =
                    path == "/id/away" ? "/private/away"
                    : path.StartsWith("/id/via/", StringComparison.Ordinal) ? "/id/" + path[8..]
                    : "/doc/" + path[4..];
                return Task.CompletedTask;
            }

            context.Response.StatusCode =
                path == "/doc/down" ? 500
                : Documents.ContainsKey(path) ? 200
                : 404;
            return context.Response.WriteAsync(Documents.GetValueOrDefault(path, ""));
        });
    }

    public string Url => _app.Urls.First();

    public Dictionary<string, string> Documents { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public string[] Flags =>
        ["--linked-data", Url + "/id/", "--linked-data", Url + "/doc/", "--crawl-rate", "0"];

    public static async Task<LinkedDataSite> StartAsync()
    {
        var site = new LinkedDataSite();
        await site._app.StartAsync();
        return site;
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}
