using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Agents;

public sealed class AnswerSizeTests
{
    private const int Size = 1500;
    private const int Spokes = 900;

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task A_hub_fits_the_answer_which_says_what_it_leaves_out(EngineKind? kind)
    {
        var triples = Enumerable
            .Range(0, Spokes)
            .Select(n =>
                $"<urn:x:n{n}> <urn:x:in> <urn:x:hub> .\n<urn:x:n{n}> {Rdfs.Label} \"Spoke\\n{n}\" .\n"
            );
        await using var served = await ServedGraph.StartAsync(
            kind,
            string.Concat(triples),
            "--mcp-answer-size",
            $"{Size}",
            "--mcp-max-nodes",
            "100",
            "--prefix",
            "x=urn:x:"
        );

        var counted = await AskAsync("around", ("seed", "x:hub"));
        var listed = await AskAsync("around", ("seed", "x:hub"), ("max-nodes", "5000"));
        var rows = await AskAsync("sparql", ("query", "SELECT * { ?s x:in ?o ; rdfs:label ?l }"));
        var graph = await AskAsync(
            "sparql",
            ("query", "CONSTRUCT { ?s x:in x:hub } WHERE { ?s x:in x:hub }")
        );
        var truth = await AskAsync("sparql", ("query", "ASK { x:n7 x:in x:hub }"));
        var mistake = await AskAsync("sparql", ("query", "SELECT * { x:hub x:in ?o }"));

        Assert.All([counted, listed, rows, graph], text => Assert.InRange(text.Length, 1, Size));
        Assert.All([counted, listed, rows, graph], text => Assert.Matches(@"x:n(\d+) \(Spoke \1\)", text));
        Assert.All([listed, rows, graph], text =>
            Assert.StartsWith("CUT to 1,500 characters", text.Split('\n')[^1])
        );
        Assert.Matches(@"\AINCOMPLETE: .*\n<-\[x:in\]- 900: .* … 890 more\z", counted);
        Assert.Contains("Edges by predicate: x:in 900", listed);
        Assert.Matches(@"\AMore than \d+ rows; the rest was not read", rows);
        Assert.StartsWith("900 triples.", graph);
        Assert.Equal("true", truth);
        Assert.Contains("<-[x:in]- 900", await AskAsync("nested", ("seed", "x:hub")));
        Assert.Contains("x:hub is never the subject of x:in", mistake);

        Task<string> AskAsync(string tool, params (string, string)[] arguments) =>
            served.Proxy.AskAsync(
                tool,
                JsonSerializer.Serialize(arguments.Concat(served.Dataset).ToDictionary())
            );
    }

    [Fact]
    public async Task A_result_that_the_endpoint_spoils_is_never_given_as_whole()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            "<urn:x:a> <urn:x:p> 1, 2, 3, 4 .",
            "--evaluate",
            "never"
        );
        var arguments =
            $$"""{"query": "SELECT ?o { ?s ?p ?o }", "default-graph-uri": "{{served.Dataset[0].Value}}"}""";

        served.Relay.Script = _ => Testing.Fault.Anytime;
        Assert.StartsWith("INCOMPLETE: ", await served.Proxy.AskAsync("sparql", arguments));
        foreach (
            var fault in new[]
            {
                Testing.Fault.SilentHalfReply,
                Testing.Fault.HalfReply,
                Testing.Fault.LoginPage,
            }
        )
        {
            served.Relay.Script = _ => fault;
            Assert.True((await served.Proxy.CallAsync("sparql", arguments)).IsError);
        }
    }
}
