using System.Collections.Concurrent;

namespace Portolan.Testing;

public enum EngineKind
{
    Virtuoso,

    /// <summary>Fuseki in a container, or else ARQ, the engine inside it, behind JenaHost.java.</summary>
    Jena,
    Oxigraph,

    /// <summary>Whatever answers at TEST_OTHER_URL. It takes part only when that is set.</summary>
    Other,
}

/// <summary>The engines that all tests share. Each starts when it is first asked for, and ends with this process.</summary>
public static class Engines
{
    private static readonly ConcurrentDictionary<EngineKind, Lazy<Task<TestEngine>>> Started = new();

    /// <summary><see cref="EngineKind.Other"/> if a contributor has given its URL, and otherwise nothing.</summary>
    public static IReadOnlyList<EngineKind> Given { get; } =
        Environment.GetEnvironmentVariable(VariableOf(EngineKind.Other)) is null ? [] : [EngineKind.Other];

    /// <summary>The engines that the tests can start themselves.</summary>
    public static IReadOnlyList<EngineKind> Bundled { get; } =
    [EngineKind.Virtuoso, EngineKind.Jena, EngineKind.Oxigraph];

    public static Task<TestEngine> GetAsync(EngineKind kind) =>
        Started.GetOrAdd(kind, _ => new(() => StartAsync(kind))).Value;

    /// <summary>The environment variable that gives a URL of an engine that is already running.</summary>
    /// <param name="purpose"><c>URL</c> for queries, <c>UPDATE_URL</c> or <c>LOAD_URL</c>.</param>
    internal static string VariableOf(EngineKind kind, string purpose = "URL") =>
        $"TEST_{kind.ToString().ToUpperInvariant()}_{purpose}";

    private static async Task<TestEngine> StartAsync(EngineKind kind)
    {
        var url = Variable("URL") ?? await LaunchAsync(kind);
        return new(kind, url, Variable("UPDATE_URL"), Variable("LOAD_URL"));

        string? Variable(string purpose) => Environment.GetEnvironmentVariable(VariableOf(kind, purpose));
    }

    private static async Task<string> LaunchAsync(EngineKind kind) =>
        kind switch
        {
            EngineKind.Virtuoso when await Containers.HoldAsync(kind) =>
                await Containers.StartVirtuosoAsync(),
            EngineKind.Virtuoso => (await VirtuosoServer.StartAsync()).SparqlUrl,
            EngineKind.Jena when await Containers.HoldAsync(kind) => await Containers.StartFusekiAsync(),
            EngineKind.Jena => await EngineHosts.StartJenaAsync(),
            EngineKind.Oxigraph => await EngineHosts.StartOxigraphAsync(),
            _ => throw new InvalidOperationException($"Set {VariableOf(kind)}."),
        };
}
