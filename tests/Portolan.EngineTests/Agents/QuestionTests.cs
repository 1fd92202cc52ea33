using System.Text.RegularExpressions;
using Portolan.Testing;

namespace Portolan.EngineTests.Agents;

/// <summary>Questions about the sample, asked by names alone. An id is used only once an earlier answer has given it.</summary>
public sealed partial class QuestionTests(QuestionTests.Sample sample) : IClassFixture<QuestionTests.Sample>
{
    private RunningProxy Proxy => sample.Proxy;

    [Theory]
    // Who designed C?
    [InlineData(
        "neighbours",
        """{"seed": "C", "predicate": "designer"}""",
        "-[ex:designer]-> 1: ex:Dennis_Ritchie (Dennis Ritchie)"
    )]
    // How is Alan Kay connected to Java?
    [InlineData(
        "paths",
        """{"from": "Alan Kay", "to": "Java", "mode": "shortest"}""",
        "ex:Alan_Kay (Alan Kay) <-[ex:designer]- ex:Smalltalk -[ex:influenced]-> ex:Java"
    )]
    // On which continent was Python developed?
    [InlineData(
        "region",
        """{"seed": "Python", "expr": "`developed at`/`country`/`part of`"}""",
        "Results (1): ex:Europe"
    )]
    // Which languages that C influenced did a Turing laureate design?
    [InlineData(
        "region",
        """{"seed": "C", "expr": "`influenced`[`designer`[a `Turing laureate`]]"}""",
        "Results (2): ex:AWK, ex:Go"
    )]
    // Which of Lisp's descendants are the best connected?
    [InlineData(
        "map",
        """{"seed": "Lisp", "expr": "`influenced`+", "results": false, "top": 4}""",
        "ex:Lisp -> ex:Haskell, ex:Java, ex:Smalltalk"
    )]
    // Which lazy languages are near Lisp?
    [InlineData(
        "around",
        """{"seed": "Lisp", "radius": 2, "terms": "lazy"}""",
        "ex:Functional <-[ex:paradigm]- ex:Clean, ex:Haskell, ex:KRC, ex:Miranda, ex:SASL"
    )]
    // How many languages came from Bell Labs?
    [InlineData("neighbours", """{"seed": "Bell Labs", "limit": 0}""", "<-[ex:developedAt]- 10")]
    public async Task One_call_answers(string tool, string arguments, string line) =>
        Assert.Contains(line, (await Proxy.AskAsync(tool, arguments)).Split('\n'));

    [Fact]
    public async Task When_did_Ritchie_win_the_Turing_Award()
    {
        var ritchie = FirstId(await Proxy.AskAsync("search", """{"q": "ritchie"}"""));

        Assert.Contains(
            "-[ex:turingAward]-> 1: 1983",
            await Proxy.AskAsync("neighbours", $$"""{"seed": "{{ritchie}}"}""")
        );
    }

    [Fact]
    public async Task When_did_Haskel_appear()
    {
        var refusal = await Proxy.CallAsync("neighbours", """{"seed": "Haskel"}""");
        var answer = await Proxy.AskAsync(
            "neighbours",
            $$"""{"seed": "{{FirstId(refusal.Text)}}", "predicate": "year"}"""
        );

        Assert.True(refusal.IsError);
        Assert.Contains("\nex:Haskell a ex:Language — A lazy", refusal.Text);
        Assert.EndsWith("1: 1990", answer);
    }

    [Fact]
    public async Task Where_were_the_most_languages_developed()
    {
        var overview = await Proxy.AskAsync("overview", """{"class": "Language"}""");
        var predicate = LinkToCompanies().Match(overview).Groups[1].Value;

        var answer = await Proxy.AskAsync(
            "sparql",
            $$"""{"query": "SELECT ?at (COUNT(*) AS ?n) { ?l {{predicate}} ?at } GROUP BY ?at ORDER BY DESC(?n) LIMIT 1"}"""
        );

        Assert.Equal("1 row.\n?at\t?n\nex:Bell_Labs (Bell Labs)\t10", answer);
    }

    [Theory]
    [InlineData(
        "SELECT * { ?l ex:desiner ?who }",
        "No triple has the predicate ex:desiner. Did you mean ex:designer"
    )]
    [InlineData("SELECT * { ex:C ex:influence+ ?l }", "Did you mean ex:influenced?")]
    [InlineData("SELECT (COUNT(*) AS ?n) { ?l a ex:Langauge }", "Did you mean ex:Language?")]
    [InlineData("ASK { ?l ex:designer ex:Ritchie }", "Did you mean ex:Dennis_Ritchie")]
    [InlineData("SELECT * { ?l rdfs:label 'Erlang' }", "Did you mean ex:Erlang")]
    [InlineData(
        "SELECT * { ex:Alan_Kay ex:designer ?l }",
        "ex:Alan_Kay is never the subject of ex:designer, only its object."
    )]
    [InlineData("CONSTRUCT WHERE { ex:Alan_Kay ex:year ?y }", "ex:Alan_Kay has no link by ex:year.")]
    [InlineData("SELECT * { ?l ex:year ?y FILTER(?y < 1900) }", "nothing fits all its conditions")]
    public async Task A_query_with_no_rows_says_what_to_try(string query, string advice) =>
        Assert.Contains(advice, await Proxy.AskAsync("sparql", $$"""{"query": "{{query}}"}"""));

    [Theory]
    [InlineData(
        "sparql",
        """{"query": "SELECT * { ?s dc:title ?o }"}""",
        "Declare the prefix dc:, or use one of: "
    )]
    [InlineData("sparql", """{"query": "SELECT * { ?s ?p ?o } LIMIT ten"}""", "That is at: ten")]
    [InlineData("sparql", """{"q": "ASK {}"}""", "It takes: query")]
    [InlineData("sparql", "{}", "Give one SPARQL query.")]
    [InlineData("region", """{"seed": "C", "expr": "ex:designer / / ex:year"}""", "That is at: / ex:year")]
    [InlineData("region", """{"seed": "C", "expr": "`desiner`"}""", "\nex:designer")]
    [InlineData(
        "paths",
        """{"from": "C", "to": "Go", "limit": {"a": 1}}""",
        "limit: Expected a whole number"
    )]
    [InlineData("around", """{"seed": "C", "radius": 3, "max-nodes": 5}""", "Give terms or a smaller radius")]
    [InlineData(
        "around",
        """{"seed": "C", "radius": 3, "format": "json"}""",
        "longer than 20000 characters (--mcp-answer-size)"
    )]
    public async Task An_error_says_what_to_try(string tool, string arguments, string advice)
    {
        var answer = await Proxy.CallAsync(tool, arguments);

        Assert.True(answer.IsError, answer.Text);
        Assert.Contains(advice, answer.Text);
    }

    private static string FirstId(string answer) => Id().Match(answer).Value;

    [GeneratedRegex(@"ex:\w+")]
    private static partial Regex Id();

    [GeneratedRegex(@"(\S+) \d+ -> \S*Company")]
    private static partial Regex LinkToCompanies();

    public sealed class Sample : IAsyncLifetime
    {
        public RunningProxy Proxy { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            Proxy = await ProxyHost.StartAsync("--catalog", "auto");

            // A suggestion is given up if it has to wait long for the catalogue.
            await Proxy.GetTextAsync("/overview");
        }

        public ValueTask DisposeAsync() => Proxy.DisposeAsync();
    }
}
