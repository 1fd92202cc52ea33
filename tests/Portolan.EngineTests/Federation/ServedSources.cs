using System.Text.Json;
using Portolan.Testing;

namespace Portolan.EngineTests.Federation;

/// <summary>One source of a test: its name, its engine or null for a file, and its Turtle.</summary>
internal sealed record Part(string Name, EngineKind? Engine, string Triples);

/// <summary>A proxy before several sources, each in a file or in an engine behind a relay. <c>:</c> is <see cref="Ns"/>.</summary>
internal sealed class ServedSources : IAsyncDisposable
{
    public const string Ns = "http://t.example/";

    private const string Prefixes = $"""
        @prefix : <{Ns}> .
        @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

        """;

    private readonly ScratchFolder _folder = new();
    private readonly List<(string, string)> _all = [];

    public ProxyHost Proxy { get; private set; } = null!;

    public string[] Flags { get; private set; } = [];

    public Dictionary<string, Relay> Relays { get; } = [];

    /// <summary>The graph that each engine keeps its part in.</summary>
    public Dictionary<string, string> Graphs { get; } = [];

    public static async Task<ServedSources> StartAsync(IEnumerable<Part> parts, params string[] flags)
    {
        var served = new ServedSources();
        List<string> all = ["--crawl-rate", "0", "--prefix", $"={Ns}"];
        foreach (var part in parts)
        {
            all.AddRange(await served.AddAsync(part));
        }

        served.Flags = [.. all, .. flags];
        served.Proxy = await ProxyHost.StartAsync(served.Flags);
        return served;
    }

    /// <summary>Each edge as "subject predicate object sources", by local names.</summary>
    public static string[] EdgesOf(JsonElement answer, string member = "edges") =>
        [
            .. answer
                .GetProperty(member)
                .EnumerateArray()
                .Select(edge =>
                    $"{Short(edge, "source")} {Short(edge, "predicate")} {Short(edge, "target")} {string.Join('+', SourcesOf(edge))}".TrimEnd()
                ),
        ];

    public static string[] SourcesOf(JsonElement edge) =>
        edge.TryGetProperty("sources", out var names)
            ? [.. names.EnumerateArray().Select(name => name.GetString()!)]
            : [];

    /// <summary>Asks all the sources as one graph.</summary>
    public Task<JsonElement> AskAsync(string route, params (string, string)[] parameters) =>
        Proxy.GetJsonAsync(route, [.. _all, .. parameters]);

    public Task<HttpResponseMessage> GetAsync(string route, params (string, string)[] parameters) =>
        Proxy.GetAsync(route, [.. _all, .. parameters]);

    public async ValueTask DisposeAsync()
    {
        await Proxy.DisposeAsync();
        foreach (var relay in Relays.Values)
        {
            await relay.DisposeAsync();
        }

        _folder.Dispose();
    }

    private static string Short(JsonElement edge, string member) =>
        edge.GetProperty(member).GetString()!.Split('/', '#', ':')[^1];

    private async Task<string[]> AddAsync(Part part)
    {
        _all.Add(("source", part.Name));
        var location = part.Engine is { } kind
            ? await LoadAsync(part, kind)
            : _folder.Write($"{part.Name}.ttl", Prefixes + part.Triples);
        if (part.Name != "default")
        {
            return ["--source", $"{part.Name}={location}"];
        }

        return [part.Engine is null ? "--data" : "--upstream", location];
    }

    private async Task<string> LoadAsync(Part part, EngineKind kind)
    {
        var engine = await Engines.GetAsync(kind);
        Graphs[part.Name] = await engine.LoadAsync(Prefixes + part.Triples);
        Relays[part.Name] = await Relay.StartAsync(engine.SparqlUrl);
        return $"{Relays[part.Name].SparqlUrl}?default-graph-uri={Graphs[part.Name]}";
    }
}
