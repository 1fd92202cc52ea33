using System.Collections.Concurrent;

namespace Portolan.Testing;

public enum EngineKind
{
    Virtuoso,

    /// <summary>Fuseki in a container, or else ARQ, the engine inside it, behind JenaHost.java.</summary>
    Jena,
    Oxigraph,
}

/// <summary>The engines that all tests share. Each starts when it is first asked for, and ends with this process.</summary>
public static class Engines
{
    private static readonly ConcurrentDictionary<EngineKind, Lazy<Task<TestEngine>>> Started = new();

    public static Task<TestEngine> GetAsync(EngineKind kind) =>
        Started.GetOrAdd(kind, _ => new(() => StartAsync(kind))).Value;

    /// <summary>The environment variable that gives the SPARQL URL of an engine that is already running.</summary>
    internal static string VariableOf(EngineKind kind) => $"TEST_{kind.ToString().ToUpperInvariant()}_URL";

    private static async Task<TestEngine> StartAsync(EngineKind kind) =>
        new(
            kind,
            Environment.GetEnvironmentVariable(VariableOf(kind))
                ?? kind switch
                {
                    EngineKind.Virtuoso when await Containers.AvailableAsync() =>
                        await Containers.StartVirtuosoAsync(),
                    EngineKind.Virtuoso => (await VirtuosoServer.StartAsync()).SparqlUrl,
                    EngineKind.Jena when await Containers.AvailableAsync() =>
                        await Containers.StartFusekiAsync(),
                    EngineKind.Jena => await EngineHosts.StartJenaAsync(),
                    _ => await EngineHosts.StartOxigraphAsync(),
                }
        );
}
