using System.Text.Json;

namespace Portolan.Testing;

/// <summary>A running engine. Tests share it, so each keeps to graphs of its own.</summary>
public sealed class TestEngine
{
    // Virtuoso takes a request of up to 10 MB.
    private const int LinesPerRequest = 20_000;

    private static readonly HttpClient Client = new(
        new SocketsHttpHandler { PooledConnectionIdleTimeout = TimeSpan.FromSeconds(2) }
    )
    {
        Timeout = TimeSpan.FromMinutes(10),
    };

    private readonly Lazy<Task> _wordNet;

    internal TestEngine(EngineKind kind, string sparqlUrl)
    {
        Kind = kind;
        SparqlUrl = sparqlUrl;
        _wordNet = new(LoadWordNetAsync);
    }

    public EngineKind Kind { get; }

    /// <summary>Takes queries and updates.</summary>
    public string SparqlUrl { get; }

    /// <summary>Speaks the Graph Store protocol, with a graph named by <c>?graph=</c>.</summary>
    public string GraphStoreUrl =>
        new Uri(new(SparqlUrl), Kind == EngineKind.Virtuoso ? "sparql-graph-crud" : "data").AbsoluteUri;

    /// <summary>Loads N-Triples or Turtle into a new graph.</summary>
    /// <returns>The graph's IRI, for <c>default-graph-uri</c>.</returns>
    public async Task<string> LoadAsync(string triples)
    {
        var graph = $"urn:test:{Guid.NewGuid():N}";
        await AddAsync(graph, triples);
        return graph;
    }

    /// <summary>Loads any number of N-Triples lines, none with a blank node, into a new graph.</summary>
    /// <returns>The graph's IRI, for <c>default-graph-uri</c>.</returns>
    public async Task<string> LoadAsync(IEnumerable<string> lines)
    {
        var graph = await LoadAsync("");
        await AddAsync(graph, lines);
        return graph;
    }

    /// <summary>Loads <see cref="WordNet"/>, unless it is there.</summary>
    /// <returns>The graph's IRI, for <c>default-graph-uri</c>.</returns>
    public async Task<string> WordNetAsync()
    {
        await _wordNet.Value;
        return WordNet.Graph;
    }

    /// <summary>The engine's own rows for a SELECT, as each bound variable's value.</summary>
    public async Task<IReadOnlyList<IReadOnlyDictionary<string, string>>> SelectAsync(
        string query,
        string? graph = null
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, SparqlUrl);
        request.Content = Http.Form(
            graph is null ? [("query", query)] : [("query", query), ("default-graph-uri", graph)]
        );
        request.Headers.Accept.ParseAdd(Http.JsonResults);
        var results = JsonElement.Parse(await Http.TextAsync(await Client.SendAsync(request)));
        return
        [
            .. results
                .GetProperty("results")
                .GetProperty("bindings")
                .EnumerateArray()
                .Select(row =>
                    row.EnumerateObject()
                        .ToDictionary(cell => cell.Name, cell => cell.Value.GetProperty("value").GetString()!)
                ),
        ];
    }

    public async Task UpdateAsync(string update) =>
        await Http.TextAsync(await Client.PostAsync(SparqlUrl, Http.Form([("update", update)])));

    private async Task AddAsync(string graph, string triples)
    {
        if (triples.Length > 0)
        {
            using var content = new StringContent(
                triples + "\n",
                new System.Net.Http.Headers.MediaTypeHeaderValue("text/turtle")
            );
            await Http.TextAsync(
                await Client.PostAsync(RunningProxy.Target(GraphStoreUrl, ("graph", graph)), content)
            );
        }
    }

    private async Task AddAsync(string graph, IEnumerable<string> lines)
    {
        foreach (var chunk in lines.Chunk(LinesPerRequest))
        {
            await AddAsync(graph, string.Join('\n', chunk));
        }
    }

    private async Task LoadWordNetAsync()
    {
        // The mark is written last, so a load that broke off is done again.
        const string Marks = "urn:test:loaded";
        if (await SelectAsync($"SELECT ?state {{ <{WordNet.Graph}> <{Marks}> ?state }}", Marks) is [])
        {
            await AddAsync(WordNet.Graph, WordNet.Triples());
            await AddAsync(Marks, $"<{WordNet.Graph}> <{Marks}> \"whole\" .");
        }
    }
}
