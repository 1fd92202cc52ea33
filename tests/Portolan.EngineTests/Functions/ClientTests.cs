using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Functions;

/// <summary>Other people's clients, given only the proxy's URL.</summary>
public sealed class ClientTests
{
    private const string Ns = RandomGraph.Ns;
    private const string Graph = $"@prefix : <{Ns}> . :a :p :b . :b :p :c .";

    private const string Service =
        $"SERVICE <urn:portolan:map> {{ <urn:portolan:args> <urn:portolan:seed> <{Ns}a> ; "
        + $"<urn:portolan:expr> '_{{2}}' . ?x <urn:portolan:reaches> ?y }}";

    [Theory]
    [InlineData($"<{Ns}b> <{Ns}p> ?y")]
    [InlineData(Service)]
    public async Task They_work_unchanged(string pattern)
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Graph);
        var (url, query) = (
            $"{served.Proxy.Url}/sparql",
            $"SELECT ?y FROM <{served.Dataset[0].Value}> WHERE {{ {pattern} }}"
        );
        const string Python = """
            import sys, SPARQLWrapper as w
            client = w.SPARQLWrapper(sys.argv[1], returnFormat=w.JSON)
            client.setQuery(sys.argv[2])
            print(client.queryAndConvert()["results"]["bindings"][0]["y"]["value"])
            """;
        const string Comunica = """
            const engine = new (require(process.argv[1]).QueryEngine)();
            engine.queryBindings(process.argv[3], { sources: [{ type: "sparql", value: process.argv[2] }] })
              .then((rows) => rows.toArray()).then((rows) => console.log(rows[0].get("y").value));
            """;
        var inGraph = RunningProxy.Target(url, served.Dataset);

        var dotNetRdf = await new VDS.RDF.Query.SparqlQueryClient(
            served.Proxy.Client,
            new Uri(url)
        ).QueryWithResultSetAsync(query);
        var python = await Command.OutputAsync("/usr/bin/python3", "-X", "utf8", "-c", Python, url, query);
        var comunica = await Command.OutputAsync(
            "node",
            "-e",
            Comunica,
            Repository.NodeModule("@comunica/query-sparql"),
            url,
            query
        );
        var jena = await EngineHosts.JenaClientAsync(inGraph, query);

        Assert.All(
            [((VDS.RDF.IUriNode)dotNetRdf[0]["y"]).Uri.OriginalString, python, comunica, jena],
            value => Assert.Equal(Ns + "c", value.Trim())
        );
    }

    [Fact]
    public async Task Jena_uses_a_map_through_SERVICE()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        var map = RunningProxy.Target($"{served.Proxy.Url}/map", ("seed", Ns + "a"), ("expr", "_{2}"));

        Assert.Equal(
            Ns + "c",
            (
                await EngineHosts.JenaClientAsync(
                    "",
                    $"SELECT ?y {{ SERVICE <{map}> {{ ?x <urn:portolan:reaches> ?y }} }}"
                )
            ).Trim()
        );
    }
}
