using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Paths;

public sealed class WordsTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Graph = $"""
        @prefix : <{Ns}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :a :p :c, :cpp, :sharp, :cafe . :c :p :z . :cpp :p :z . :sharp :p :z . :cafe :p :z .
        :c rdfs:comment "C, the language of systems" . :cpp rdfs:comment "C++ and its programmers" .
        :sharp rdfs:comment "Programming in C#." . :cafe rdfs:comment "A café in New York"@en, "Häuser"@de .
        """;

    [Theory]
    [InlineData("C", "c")]
    [InlineData("C++", "cpp")]
    [InlineData("c#", "sharp")]
    [InlineData("cafes", "cafe")]
    [InlineData("system", "c")]
    [InlineData("\"New York\"", "cafe")]
    [InlineData("\"York New\"", "")]
    [InlineData("of and", "")]
    [InlineData("Haus", "cafe", "de")]
    public async Task A_term_matches_only_its_own_word(string terms, string node, string language = "en")
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);

        var answer = await served.AskAsync(
            "/paths",
            ("from", Ns + "a"),
            ("to", Ns + "z"),
            ("terms", terms),
            ("lang", language)
        );

        var scoring = answer.Json.Items("paths").Where(path => path.GetProperty("score").GetDouble() > 0);
        Assert.Equal(node, string.Concat(scoring.Select(path => path.Texts("nodes")[1][Ns.Length..])));
    }

    [Fact]
    public async Task A_term_without_hits_gets_a_near_spelling()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);

        var terms = (
            await served.AskAsync("/around", ("seed", Ns + "a"), ("terms", "langauge york"))
        ).Json.Items("terms");

        Assert.Equal(
            [(0, "language"), (1, null)],
            terms.Select(term => (term.Number("hits"), (string?)term.Text("suggestion")))
        );
    }

    [Theory]
    [InlineData("nowhere", "Not in the data")]
    [InlineData("z", "no such path")]
    public async Task An_empty_answer_says_why(string to, string note)
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Graph);

        var answer = await served.AskAsync(
            "/paths",
            ("from", Ns + "a"),
            ("to", Ns + to),
            ("max-length", "1")
        );

        Assert.True(answer.Complete);
        Assert.Contains(note, answer.Json.Text("note"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_hub_beside_both_ends_is_not_expanded()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        await using var served = await ServedGraph.OverAsync(engine, await engine.WordNetAsync());

        var answer = await served.AskAsync(
            "/paths",
            ("from", WordNet.Dog),
            ("to", WordNet.Cat),
            ("schema", "true"),
            ("count", "true"),
            ("max-nodes", "2000")
        );

        Assert.Equal([WordNet.Dog, WordNet.Noun, WordNet.Cat], answer.Json.Items("paths")[0].Texts("nodes"));
    }
}
