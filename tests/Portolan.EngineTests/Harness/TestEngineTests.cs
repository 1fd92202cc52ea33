using Portolan.Testing;

namespace Portolan.EngineTests.Harness;

/// <summary>The engines must have the habits that the other tests count on, or those would pass for the wrong reason.</summary>
public sealed class TestEngineTests
{
    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task A_loaded_graph_holds_exactly_its_own_terms(EngineKind kind)
    {
        var engine = await Engines.GetAsync(kind);
        await engine.LoadAsync("<urn:x:other> <urn:x:p> <urn:x:o> .");
        var graph = await engine.LoadAsync(
            """
            <http://x.example/Zürich> <urn:x:p> "Zürich 東京" .
            <http://x.example/Z%C3%BCrich> <urn:x:p> "two\nlines" .
            """
        );
        await engine.UpdateAsync($"INSERT DATA {{ GRAPH <{graph}> {{ <urn:x:added> <urn:x:p> 'later' }} }}");

        var rows = await engine.SelectAsync("SELECT * { ?s ?p ?o }", graph);

        Assert.Equal(
            [
                "http://x.example/Z%C3%BCrich two\nlines",
                "http://x.example/Zürich Zürich 東京",
                "urn:x:added later",
            ],
            rows.Select(row => $"{row["s"]} {row["o"]}").Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso, VirtuosoServer.RowCap)]
    [InlineData(EngineKind.Jena, WordNet.Nouns)]
    public async Task WordNet_is_whole_and_only_Virtuoso_caps_its_rows(EngineKind kind, int rows)
    {
        var engine = await Engines.GetAsync(kind);
        var graph = await engine.WordNetAsync();

        var count = await engine.SelectAsync("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", graph);
        var nouns = await engine.SelectAsync($"SELECT ?s {{ ?s a <{WordNet.Noun}> }}", graph);

        Assert.Equal($"{WordNet.Triples().Count()}", count[0]["n"]);
        Assert.Equal(rows, nouns.Count);
    }
}
