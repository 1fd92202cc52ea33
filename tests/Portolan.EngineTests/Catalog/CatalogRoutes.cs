using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Catalog;

/// <summary>What a client does with the catalogue of one graph.</summary>
internal sealed class CatalogRoutes(RunningProxy proxy, params (string Name, string Value)[] dataset)
{
    public static CatalogRoutes Of(ServedGraph served) => new(served.Proxy, served.Dataset);

    public static CatalogRoutes Of(RunningProxy proxy, string graph) =>
        new(proxy, ("default-graph-uri", graph));

    public Task<JsonElement> StatusAsync() => proxy.GetJsonAsync("/catalog", dataset);

    public Task<JsonElement> OverviewAsync(params (string, string)[] parameters) =>
        proxy.GetJsonAsync("/overview", [.. dataset, .. parameters]);

    public Task<JsonElement> SearchAsync(string text, params (string, string)[] parameters) =>
        proxy.GetJsonAsync("/search", [.. dataset, ("q", text), .. parameters]);

    public async Task<string[]> FindAsync(string text, params (string, string)[] parameters) =>
        (await SearchAsync(text, parameters)).Texts("nodes", "id");

    /// <summary>Needs the catalogue, and waits until it is ready.</summary>
    public async Task<JsonElement> BuildAsync()
    {
        await OverviewAsync();
        return await AwaitAsync("ready");
    }

    public async Task<JsonElement> AwaitAsync(string state)
    {
        JsonElement status = default;
        await Eventually.HoldsAsync(async () =>
        {
            status = await StatusAsync();
            Assert.False(status.TryGetProperty("error", out _), $"{status}");
            return status.Text("state") == state;
        });
        return status;
    }
}
