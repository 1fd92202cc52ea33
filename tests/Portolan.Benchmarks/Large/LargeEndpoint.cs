using System.Globalization;
using System.Text.Json;
using Portolan.Testing;

namespace Portolan.Benchmarks.Large;

/// <summary>A Virtuoso that holds a <see cref="LargeStore"/> and nothing else.</summary>
/// <remarks>
/// <c>BENCH_LARGE_URL</c> names an endpoint that has the store already. <c>BENCH_LARGE_RESOURCES</c> sets its size.
/// </remarks>
internal sealed record LargeEndpoint(string SparqlUrl, int Resources)
{
    private static readonly Lazy<Task<LargeEndpoint>> Shared = new(StartAsync);

    public LargeStore Store { get; } = new(Resources);

    public static Task<LargeEndpoint> GetAsync() => Shared.Value;

    /// <summary>Waits until the build has come so far, or with 1 until the catalogue is ready.</summary>
    /// <returns>The document of <c>/catalog</c>.</returns>
    public static async Task<JsonElement> AwaitBuildAsync(
        RunningProxy proxy,
        double progress = 1,
        params (string, string)[] dataset
    )
    {
        while (true)
        {
            var status = await proxy.GetJsonAsync("/catalog", dataset);
            if (status.TryGetProperty("error", out var error))
            {
                throw new InvalidOperationException($"The catalogue was not built: {error}");
            }

            var hasComeSoFar = status.GetProperty("progress").GetDouble() >= progress;
            if (hasComeSoFar && status.GetProperty("state").GetString() != "stale")
            {
                return status;
            }

            await Task.Delay(100);
        }
    }

    public Task<ProxyProcess> StartProxyAsync(params string[] flags) =>
        ProxyProcess.StartAsync(Distant.Published, ["--upstream", SparqlUrl, .. flags]);

    private static async Task<LargeEndpoint> StartAsync()
    {
        var resources = Environment.GetEnvironmentVariable("BENCH_LARGE_RESOURCES") is { } size
            ? int.Parse(size, CultureInfo.InvariantCulture)
            : LargeStore.FullSize;
        if (Environment.GetEnvironmentVariable("BENCH_LARGE_URL") is { } url)
        {
            return new LargeEndpoint(url, resources);
        }

        var server = await VirtuosoServer.StartAsync();
        var endpoint = new LargeEndpoint(server.SparqlUrl, resources);
        await server.Engine.LoadAsync(endpoint.Store.Lines());
        await server.ExecuteAsync("checkpoint;");
        return endpoint;
    }
}
