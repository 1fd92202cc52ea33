using Portolan.Testing;

namespace Portolan.EngineTests.Contract;

/// <summary>What programs rely on. A line may be added to a snapshot, and none changed or removed.</summary>
public sealed class SnapshotTests
{
    [Fact]
    public async Task The_OpenAPI_document_is_as_released()
    {
        await using var proxy = await ProxyHost.StartAsync();

        AssertAsRecorded(
            "openapi.json",
            (await proxy.GetTextAsync("/openapi.json")).Replace(proxy.Url, "http://127.0.0.1:8080")
        );
    }

    private static void AssertAsRecorded(string name, string text)
    {
        var path = Repository.PathOf($"tests/Portolan.EngineTests/Contract/{name}");
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, text.TrimEnd() + "\n");
        }

        Assert.Equal(File.ReadAllText(path).TrimEnd(), text.TrimEnd());
    }
}
