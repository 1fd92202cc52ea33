using System.Text.Json;
using Portolan.EngineTests.Gateway;
using Portolan.Testing;
using static Portolan.EngineTests.Queries.QueryReplies;

namespace Portolan.EngineTests.Queries;

/// <summary>Who answers a query, and how little a client notices of it.</summary>
public sealed class RoutingTests
{
    private const string Diamond = ":a :p :b, :c . :b :p :d . :c :p :d . :a :v 'text' . :b :v 4 .";
    private const string Closure = "SELECT ?x { :a :p+ ?x }";
    private const string Plain = "SELECT ?x { :a :p ?x }";

    [Fact]
    public async Task Before_Virtuoso_a_closure_is_Portolans_and_a_plain_query_goes_as_written()
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond);

        var plain = await served.QueryAsync(Plain);
        Assert.Equal("endpoint", plain.Evaluated);
        Assert.Equal(QueryReply.Prologue + Plain, Assert.Single(served.Relay.Requests).Query);

        var closure = await served.QueryAsync(Closure);
        Assert.Equal("portolan; reason=\"Virtuoso gets a path with *, + or ? wrong\"", closure.Evaluated);
        Assert.Equal(["x=:b", "x=:c", "x=:d"], closure.Bag);

        var virtuosos = await served.QueryAsync(Closure, "Portolan-Evaluate: never");
        Assert.Equal("endpoint", virtuosos.Evaluated);
        Assert.Equal(["x=:b", "x=:c", "x=:d", "x=:d"], virtuosos.Bag);

        Assert.True((await served.QueryAsync(Plain, "Portolan-Evaluate: always")).IsPortolans);
        Assert.Equal(400, (await served.QueryAsync(Plain, "Portolan-Evaluate: sometimes")).Status);
    }

    [Fact]
    public async Task An_engine_with_good_closures_keeps_them()
    {
        await using var served = await ServeAsync(EngineKind.Jena, Diamond);

        Assert.Equal("endpoint", (await served.QueryAsync(Closure)).Evaluated);
    }

    [Fact]
    public async Task The_operators_never_outranks_the_clients_header()
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond, "--evaluate", "never");

        Assert.Equal("endpoint", (await served.QueryAsync(Closure, "Portolan-Evaluate: always")).Evaluated);
        Assert.Equal(["n=3"], (await served.QueryAsync("SELECT (pt:degree(:b) + 1 AS ?n) {}")).Rows);
    }

    [Theory]
    [InlineData("SELECT (GROUP_CONCAT(?v) AS ?all) { :a :v ?v }", "all='text'")]
    [InlineData("SELECT ?s (?v / 0 AS ?n) { ?s :v ?v FILTER(isNumeric(?v)) }", "s=:b")]
    [InlineData("SELECT (BNODE() AS ?b) { :a :v ?v }", "b=[]")]
    public async Task A_valid_query_that_Virtuoso_refuses_is_answered(string query, string row)
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond);

        var reply = await served.QueryAsync(query);

        Assert.Equal([row], reply.Rows);
        Assert.Equal("portolan; reason=\"the endpoint failed on it\"", reply.Evaluated);
        Assert.NotEqual(200, (await served.QueryAsync(query, "Portolan-Evaluate: never")).Status);
    }

    [Theory]
    [InlineData(403, "Forbidden")]
    [InlineData(
        500,
        "Virtuoso 42000 Error The estimated execution time 900 (sec) exceeds the limit of 60 (sec)."
    )]
    [InlineData(500, "java.util.concurrent.TimeoutException")]
    [InlineData(503, "Query timed out")]
    public async Task A_refusal_on_purpose_is_passed_on(int status, string words)
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond);
        served.Relay.Script = _ => Fault.Status(status, words);

        var reply = await served.QueryAsync(Plain);

        Assert.Equal((status, words, 1), (reply.Status, reply.Body, served.Relay.Count));
    }

    [Theory]
    [InlineData("SELECT ?x { :a :p+ ?x")]
    [InlineData("DEFINE input:same-as 'yes' SELECT ?x { :a :p+ ?x }")]
    [InlineData("SELECT ?x { :a :p{1,2} ?x . ?x :p* :d }")]
    public async Task What_only_the_engine_understands_is_forwarded(string query)
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond);

        Assert.False((await served.QueryAsync(query)).IsPortolans);
        Assert.Contains(served.Relay.Requests, request => request.Query == QueryReply.Prologue + query);
    }

    [Fact]
    public async Task A_query_that_Virtuoso_mostly_gets_right_is_forwarded_if_it_is_too_large_to_check()
    {
        const string Compound = "SELECT (COUNT(*) AS ?n) { ?s :p/:p ?o OPTIONAL { ?s :v ?v } }";
        await using var roomy = await ServeAsync(EngineKind.Virtuoso, Diamond);
        await using var cramped = await ServeAsync(EngineKind.Virtuoso, Diamond, "--max-query-rows", "1");

        var evaluated = await roomy.QueryAsync(Compound);
        var forwarded = await cramped.QueryAsync(Compound);

        Assert.Equal(("n=2", true), (evaluated.Rows[0], evaluated.IsPortolans));
        Assert.Equal(("n=2", "endpoint"), (forwarded.Rows[0], forwarded.Evaluated));
        Assert.Equal("endpoint", (await roomy.QueryAsync("SELECT * { ?s :p/:p ?o }")).Evaluated);
    }

    [Fact]
    public async Task If_both_fail_the_client_learns_both_causes()
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond, "--max-query-rows", "2");

        var reply = await served.QueryAsync("SELECT (BNODE() AS ?b) { ?s :p ?o }");

        Assert.InRange(reply.Status, 400, 500);
        Assert.StartsWith("Virtuoso", reply.Body, StringComparison.Ordinal);
        Assert.Contains("--max-query-rows", reply.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_format_is_the_one_that_Virtuoso_would_choose()
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond);
        (string Accept, string? Format)[] wishes =
        [
            ("*/*", null),
            ("text/csv", null),
            ("text/tab-separated-values", null),
            ("application/sparql-results+xml", null),
            ("application/json", null),
            ("text/html,application/xhtml+xml,*/*;q=0.8", null),
            ("text/turtle", null),
            ("*/*", "json"),
            ("*/*", "csv"),
            ("*/*", "text/html"),
            ("*/*", "application/sparql-results+json"),
            ("*/*", "application/sparql-results+xml"),
        ];
        foreach (var (accept, format) in wishes)
        {
            var forwarded = await AskAsync("SELECT ?x { :b :p ?x }", accept, format);
            var evaluated = await AskAsync("SELECT ?x { :b :p+ ?x }", accept, format);

            Assert.Equal(
                (accept, format, forwarded.MediaType, true),
                (accept, format, evaluated.MediaType, evaluated.IsPortolans)
            );
            Assert.Matches(@"t\.example/d|:d\b", evaluated.Body);
        }

        Task<QueryReply> AskAsync(string query, string accept, string? format) =>
            PostAsync(
                served.Proxy.Url + "/sparql",
                [
                    .. served.Dataset,
                    ("query", QueryReply.Prologue + query),
                    .. format is null ? [] : new[] { ("format", format) },
                ],
                $"Accept: {accept}"
            );
    }

    [Fact]
    public async Task An_evaluated_answer_is_cached_and_has_an_ETag_and_the_clients_context()
    {
        await using var served = await ServeAsync(
            EngineKind.Virtuoso,
            Diamond,
            "--forward-header",
            "X-Tenant"
        );
        var line =
            "GET "
            + RunningProxy.Target("/sparql", [.. served.Dataset, ("query", QueryReply.Prologue + Closure)]);
        string[] context = ["X-Tenant: north", "Authorization: Bearer north"];

        var first = await served.Proxy.AskAsync(line, context);
        var requests = served.Relay.Requests;
        var repeat = await served.Proxy.AskAsync(line, [.. context, $"If-None-Match: {first["ETag"]}"]);

        Assert.Equal((200, 304, requests.Count), (first.Status, repeat.Status, served.Relay.Count));
        var fetch = Assert.Single(requests, request =>
            request.Query.Contains("t.example/p", StringComparison.Ordinal)
        );
        Assert.Equal(("north", "Bearer north"), (fetch.Headers["X-Tenant"], fetch.Headers["Authorization"]));

        await served.Proxy.AskAsync(line, "X-Tenant: south", context[1]);
        Assert.InRange(served.Relay.Count, requests.Count + 1, int.MaxValue);
    }

    [Fact]
    public async Task Explain_tells_who_would_answer_and_in_which_parts()
    {
        await using var served = await ServeAsync(EngineKind.Virtuoso, Diamond);

        var plain = await ExplainAsync(Plain);
        var mixed = await ExplainAsync("SELECT * { :a :p+ ?x . ?x :v ?v ; :p ?y }");

        Assert.Equal(
            ("endpoint", "virtuoso"),
            (plain.GetProperty("evaluated").GetString(), plain.GetProperty("engine").GetString())
        );
        Assert.Equal("portolan", mixed.GetProperty("evaluated").GetString());
        var parts = mixed
            .GetProperty("parts")
            .EnumerateArray()
            .ToLookup(part => part.GetProperty("by").GetString());
        Assert.Contains(
            "t.example/v",
            Assert.Single(parts["endpoint"]).GetProperty("sparql").GetString(),
            StringComparison.Ordinal
        );
        Assert.NotEmpty(parts["portolan"]);

        Task<JsonElement> ExplainAsync(string query) =>
            served.Proxy.GetJsonAsync(
                "/sparql/explain",
                [.. served.Dataset, ("query", QueryReply.Prologue + query)]
            );
    }
}
