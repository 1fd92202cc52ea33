using System.Text.Json;
using System.Text.RegularExpressions;

namespace Portolan.Testing;

/// <summary>A running engine. Tests share it, so each keeps to graphs of its own.</summary>
public sealed partial class TestEngine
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
    private readonly string _updateUrl;
    private readonly string? _loadUrl;

    /// <param name="loadUrl">Takes a POST of Turtle once a graph's IRI is appended. Without it, an unknown engine gets updates.</param>
    internal TestEngine(EngineKind kind, string sparqlUrl, string? updateUrl = null, string? loadUrl = null)
    {
        _updateUrl = updateUrl ?? sparqlUrl;
        _loadUrl = loadUrl ?? GraphStoreOf(kind, sparqlUrl);
        Kind = kind;
        SparqlUrl = sparqlUrl;
        _wordNet = new(LoadWordNetAsync);
    }

    public EngineKind Kind { get; }

    /// <summary>Takes queries, and on the bundled engines updates too.</summary>
    public string SparqlUrl { get; }

    /// <summary>Speaks the Graph Store protocol on the bundled engines, with a graph named by <c>?graph=</c>.</summary>
    public string GraphStoreUrl => _loadUrl!.Split('?')[0];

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

    /// <summary>Loads N-Triples or Turtle into a graph of this name, in place of what it held.</summary>
    public async Task LoadIntoAsync(string graph, string triples)
    {
        await UpdateAsync($"CLEAR SILENT GRAPH <{graph}>");
        await AddAsync(graph, triples);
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
        await Http.TextAsync(await Client.PostAsync(_updateUrl, Http.Form([("update", update)])));

    private static string? GraphStoreOf(EngineKind kind, string sparqlUrl) =>
        kind switch
        {
            EngineKind.Other => null,
            EngineKind.Virtuoso => new Uri(new(sparqlUrl), "sparql-graph-crud?graph=").AbsoluteUri,
            _ => new Uri(new(sparqlUrl), "data?graph=").AbsoluteUri,
        };

    /// <summary>Turtle's triples are SPARQL's too, but its prefixes must stand before the update.</summary>
    private static string AsInsert(string graph, string turtle)
    {
        var prefixes = PrefixLine().Matches(turtle).Select(prefix => $"PREFIX {prefix.Groups[1].Value}\n");
        return $"{string.Concat(prefixes)}INSERT DATA {{ GRAPH <{graph}> {{\n{PrefixLine().Replace(turtle, "")}\n}} }}";
    }

    [GeneratedRegex(@"(?:@prefix|\bPREFIX)\s+([\w-]*:\s*<[^>]*>)(?:\s*\.)?")]
    private static partial Regex PrefixLine();

    private async Task AddAsync(string graph, string triples)
    {
        if (triples.Length == 0)
        {
            return;
        }

        if (_loadUrl is null)
        {
            await UpdateAsync(AsInsert(graph, triples));
            return;
        }

        using var content = new StringContent(
            triples + "\n",
            new System.Net.Http.Headers.MediaTypeHeaderValue("text/turtle")
        );
        await Http.TextAsync(await Client.PostAsync(_loadUrl + Uri.EscapeDataString(graph), content));
    }

    private async Task AddAsync(string graph, IEnumerable<string> lines)
    {
        foreach (var chunk in lines.Chunk(LinesPerRequest))
        {
            await AddDespiteDeadlocksAsync(graph, string.Join('\n', chunk));
        }
    }

    /// <summary>Virtuoso rolls a large load back if it deadlocks with another test's.</summary>
    private async Task AddDespiteDeadlocksAsync(string graph, string triples, int retries = 5)
    {
        try
        {
            await AddAsync(graph, triples);
        }
        catch (HttpRequestException failure)
            when (retries > 0 && failure.Message.Contains("SR172", StringComparison.Ordinal))
        {
            await AddDespiteDeadlocksAsync(graph, triples, retries - 1);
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
