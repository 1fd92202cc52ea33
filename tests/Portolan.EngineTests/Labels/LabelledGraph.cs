using System.Net;
using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Labels;

/// <summary>The ways in which labels are searched, and short forms of what a proxy answers about them.</summary>
internal static class LabelledGraph
{
    public const string Ns = "http://example.org/";

    public const string Prologue = $"""
        @prefix : <{Ns}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        @prefix skosxl: <http://www.w3.org/2008/05/skos-xl#> . @prefix dc: <http://purl.org/dc/elements/1.1/> .
        @prefix wd: <http://www.wikidata.org/entity/> . @prefix wdt: <http://www.wikidata.org/prop/direct/> .

        """;

    /// <summary>Each source, and whether it has a catalogue.</summary>
    public static TheoryData<EngineKind?, bool> Sources =>
        new()
        {
            { null, false },
            { EngineKind.Virtuoso, false },
            { EngineKind.Jena, false },
            { EngineKind.Oxigraph, false },
            { null, true },
            { EngineKind.Virtuoso, true },
        };

    public static async Task<ServedGraph> ServeAsync(
        EngineKind? kind,
        bool cataloged,
        string triples,
        params string[] flags
    )
    {
        var served = await ServedGraph.StartAsync(
            kind,
            Prologue + triples,
            ["--catalog", cataloged ? "auto" : "off", "--prefix", $"e={Ns}", .. flags]
        );
        if (cataloged)
        {
            await Eventually.HoldsAsync(async () =>
                (await served.AskAsync("/search", ("q", "anything"))).Json.TryGetProperty("asOf", out _)
            );
        }

        return served;
    }

    public static string Short(string text) => text.Replace(Ns, "", StringComparison.Ordinal);

    /// <summary>The local names of the hits, best first.</summary>
    public static async Task<string> SearchAsync(
        this ServedGraph served,
        string text,
        params (string, string)[] more
    )
    {
        var answer = await served.AskAsync("/search", [("q", text), .. more]);
        return Short(string.Join(' ', answer.Json.Texts("nodes", "id")));
    }

    public static async Task<string> NoteAsync(
        this ServedGraph served,
        string route,
        params (string, string)[] parameters
    )
    {
        var answer = await served.Proxy.GetJsonAsync(route, [.. served.Dataset, .. parameters]);
        return answer.TryGetProperty("note", out var note) ? Short(note.GetString()!) : "";
    }

    public static async Task<JsonElement> RefusalAsync(
        this ServedGraph served,
        string route,
        params (string, string)[] parameters
    )
    {
        using var response = await served.GetAsync(route, parameters);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        return await GraphAnswer.BodyAsync(response);
    }
}
