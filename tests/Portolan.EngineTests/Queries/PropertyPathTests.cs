using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;
using static Portolan.EngineTests.Queries.QueryReplies;

namespace Portolan.EngineTests.Queries;

public sealed class PropertyPathTests
{
    private const string Restrictions = """
        :Pizza :subClassOf [ :onProperty :topping ; :someOf [ :unionOf (:Ham :Olive [ :onProperty :colour ]) ] ] .
        :Margherita :subClassOf :Pizza .
        """;

    private static readonly string Hypernym = $"<{WordNet.Hypernym}>";

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task Paths_cross_the_blank_nodes_of_lists_and_restrictions(EngineKind? kind)
    {
        await using var served = await ServeAsync(kind, Restrictions, "--evaluate", "always");

        var members = await served.QueryAsync(
            "SELECT ?x { :Margherita :subClassOf+/:someOf/:unionOf/rdf:rest*/rdf:first ?x }"
        );
        var joined = await served.QueryAsync(
            "SELECT ?c ?p { ?c :subClassOf+ ?r . ?r :onProperty ?p ; :someOf [] }"
        );

        Assert.Equal(["x=:Ham", "x=:Olive", "x=[]"], members.Bag);
        Assert.Equal(["c=:Margherita p=:topping", "c=:Pizza p=:topping"], joined.Bag);
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso, ":c")]
    [InlineData(EngineKind.Jena, ":c")]
    [InlineData(EngineKind.Jena, @"<http://t.example/tab\u0009and\u000Abreak>")]
    public async Task The_engines_own_closure_gives_the_terms_of_plain_steps(EngineKind kind, string node)
    {
        var turtle = $$"""
            :a :p :Zürich, [ :p {{node}} ] . {{node}} :p 'tab\t"quote"\n\\', 'x'@en-GB, 'y'^^:type, 7, -1.5, 2.5e3, true .
            """;
        await using var closed = await ServeAsync(kind, turtle, "--evaluate", "always");
        await using var plain = await ServeAsync(kind, turtle, "--evaluate", "always", "--closure-rows", "0");

        var expected = await plain.QueryAsync("SELECT ?x { :a :p+ ?x }");

        Assert.Equal(10, expected.Bag.Length);
        Assert.Equal(expected.Bag, (await closed.QueryAsync("SELECT ?x { :a :p+ ?x }")).Bag);
    }

    [Fact]
    public async Task Paths_work_in_every_form_and_within_GRAPH()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var one = await engine.LoadAsync("@prefix : <http://t.example/> . :a :p :b . :b :p :c .");
        var other = await engine.LoadAsync("@prefix : <http://t.example/> . :c :p :d . :a :p :e .");
        await using var proxy = await ProxyHost.StartAsync("--upstream", engine.SparqlUrl);

        var apart = await AskAsync(
            $"SELECT ?x FROM NAMED <{one}> FROM NAMED <{other}> {{ GRAPH ?g {{ :a :p+ ?x }} }}"
        );
        var merged = await AskAsync($"SELECT ?x FROM <{one}> FROM <{other}> {{ :a :p+ ?x }}");
        var built = await AskAsync(
            $"CONSTRUCT {{ ?x :below :a }} FROM <{one}> {{ :a :p+ ?x }}",
            "Accept: text/turtle"
        );
        var described = await AskAsync($"DESCRIBE ?x FROM <{one}> {{ ?x :p+ :c }}", "Accept: text/turtle");

        Assert.Equal(["x=:b", "x=:c", "x=:e"], apart.Bag);
        Assert.Equal(["x=:b", "x=:c", "x=:d", "x=:e"], merged.Bag);
        Assert.Equal((2, 2), (RdfReader.Parse(built.Body).Count, RdfReader.Parse(described.Body).Count));
        Assert.Equal(["false"], (await AskAsync($"ASK FROM <{one}> {{ :a :p+ :d }}")).Rows);

        Task<QueryReply> AskAsync(string query, params string[] headers) =>
            PostAsync(proxy.Url + "/sparql", [("query", QueryReply.Prologue + query)], headers);
    }

    [Fact]
    public async Task A_closure_is_whole_past_the_row_cap()
    {
        await using var served = await ServeWordNetAsync();

        var animals = await served.QueryAsync(
            $"SELECT ?x {{ ?x {Hypernym}* <{WordNet.Synsets}00015388-n> }}"
        );
        var nouns = await served.QueryAsync(
            $"SELECT (COUNT(*) AS ?n) {{ ?x {Hypernym}* <{WordNet.Entity}> }}"
        );

        Assert.Equal(3999, animals.Rows.Length);
        Assert.Equal(["n=74374"], nouns.Rows);
    }

    [Fact]
    public async Task LIMIT_and_ASK_stop_early_and_a_closure_that_is_too_large_names_the_limit()
    {
        await using var served = await ServeWordNetAsync("--max-query-rows", "3000");

        Assert.Equal(10, (await served.QueryAsync($"SELECT * {{ ?a {Hypernym}* ?b }} LIMIT 10")).Rows.Length);
        Assert.Equal(
            10,
            (await served.QueryAsync($"SELECT * {{ ?a {Hypernym}+ <{WordNet.Entity}> }} LIMIT 10"))
                .Rows
                .Length
        );
        Assert.Equal(["true"], (await served.QueryAsync($"ASK {{ ?a {Hypernym}+ ?b }}")).Rows);
        Assert.Equal(
            ["true"],
            (await served.QueryAsync($"ASK {{ <{WordNet.Dog}> {Hypernym}+ <{WordNet.Entity}> }}")).Rows
        );

        var whole = await served.QueryAsync($"SELECT * {{ ?a {Hypernym}* ?b }}");
        Assert.Equal(422, whole.Status);
        Assert.Contains("--max-query-rows", whole.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_chain_that_overflows_Jenas_stack_is_walked_in_few_requests()
    {
        var chain = string.Concat(
            Enumerable.Range(0, 20_000).Select(number => $":n{number} :p :n{number + 1} .\n")
        );
        await using var served = await ServeAsync(EngineKind.Jena, chain);

        var reply = await served.QueryAsync("SELECT (COUNT(*) AS ?n) { :n0 :p+ ?x }");

        Assert.Equal(["n=20000"], reply.Rows);
        Assert.True(reply.IsPortolans);
        Assert.InRange(served.Relay.Count, 2, 60);
    }

    private static async Task<ServedGraph> ServeWordNetAsync(params string[] flags)
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        return await ServedGraph.OverAsync(engine, await engine.WordNetAsync(), flags);
    }
}
