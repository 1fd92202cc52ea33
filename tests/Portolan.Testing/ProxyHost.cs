using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Testing;

/// <summary>The whole proxy inside the test's process, on a free port and with a cache folder of its own.</summary>
public sealed class ProxyHost : RunningProxy
{
    private readonly WebApplication _app;

    private ProxyHost(WebApplication app, ScratchFolder cache)
        : base(app.Urls.First(), cache) => _app = app;

    public IServiceProvider Services => _app.Services;

    /// <param name="flags">As after <c>portolan serve</c>. With none, it serves the sample.</param>
    public static Task<ProxyHost> StartAsync(params string[] flags) => StartAsync(_ => { }, flags);

    /// <param name="replace">Changes the services, after the features have added theirs.</param>
    public static async Task<ProxyHost> StartAsync(Action<IServiceCollection> replace, params string[] flags)
    {
        var cache = AtExit.Dispose(new ScratchFolder());
        var app = ProxyApp.Build(
            [
                "--urls",
                "http://127.0.0.1:0",
                "--cache-dir",
                cache.Path,
                "--log-level",
                "error",
                .. WithDefaults(flags),
            ],
            replace
        );
        await app.StartAsync();
        return new(app, cache);
    }

    protected override async ValueTask StopAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }
}
