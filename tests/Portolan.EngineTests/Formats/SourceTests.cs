using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.Exploration.Maps;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Formats;

public sealed class SourceTests
{
    [Fact]
    public async Task One_suite_gives_the_same_answers_from_every_source()
    {
        await using var site = await LinkedDataSite.StartAsync();
        var random = new Random(5);
        foreach (var node in Enumerable.Range(0, 20))
        {
            site.Documents[$"/doc/{node}"] =
                string.Concat(
                    Enumerable
                        .Range(0, 3)
                        .Select(i => $"{Name(node)} <urn:x:{"ppq"[i]}> {Name(random.Next(22))} .\n")
                )
                + $"{Name(node)} <urn:x:r> [ <urn:x:r> [ <urn:x:r> {Name(random.Next(20))} ] ] ; a <urn:x:C{node % 2}> ; "
                + $"<urn:x:n> {node} .\n";
        }

        (string Route, (string, string)[] Parameters)[] suite =
        [
            ("/region", [("seed", Name(0)), ("expr", "<urn:x:p>*/<urn:x:q>[a <urn:x:C1>]/<urn:x:n>")]),
            (
                "/region",
                [
                    ("seed", Name(1)),
                    ("expr", "((<urn:x:p>|<urn:x:q>)[ASK { ?ctx <urn:x:n> ?n FILTER(?n > 4) }])+"),
                    ("keep", "successful"),
                ]
            ),
            ("/map", [("seed", Name(0)), ("expr", "_+[a <urn:x:C0>]"), ("describe", "true")]),
            ("/map", [("seed", Name(5)), ("expr", "(<urn:x:r>{3})*")]),
            (
                "/paths",
                [
                    ("from", Name(0)),
                    ("to", Name(7)),
                    ("direction", "out"),
                    ("via", "(<urn:x:p>|<urn:x:q>)+"),
                    ("max-length", "7"),
                    ("count", "true"),
                ]
            ),
        ];
        await using var web = new ServedGraph(await ProxyHost.StartAsync(site.Flags), null, null, null);
        var expected = await AnswersAsync(web);

        foreach (
            var kind in new EngineKind?[] { null, EngineKind.Virtuoso, EngineKind.Jena, EngineKind.Oxigraph }
        )
        {
            await using var served = await ServedGraph.StartAsync(kind, string.Concat(site.Documents.Values));
            Assert.Equal(expected, await AnswersAsync(served));
        }

        Assert.Equal(site.Requests.Distinct(), site.Requests);

        // Half of the nodes are named by a redirect, and half by a hash.
        string Name(int node) => node % 2 == 0 ? $"<{site.Url}/id/{node}>" : $"<{site.Url}/doc/{node}#it>";

        async Task<List<string>> AnswersAsync(ServedGraph served)
        {
            var answers = new List<string>();
            foreach (var (route, parameters) in suite)
            {
                var answer = await served.AskAsync(route, parameters);
                Assert.True(answer.Edges.Length > 0, $"{parameters[1]} gave {answer.Json}");
                answers.Add(answer.Json.GetRawText().Split("\"specifications\"")[0].Split("\"stats\"")[0]);
            }

            return answers;
        }
    }

    [Theory]
    [InlineData("down", "500")]
    [InlineData("away", "outside --linked-data")]
    [InlineData("large", "--document-size")]
    [InlineData("broken", "line 1")]
    public async Task A_document_that_fails_makes_the_answer_incomplete(string name, string cause)
    {
        await using var site = await LinkedDataSite.StartAsync();
        site.Documents["/doc/a"] = $"</id/a> <urn:x:p> </id/{name}>, </private/x>, </id/%2E%2E/private/y> .";
        (site.Documents["/doc/large"], site.Documents["/doc/broken"]) = (
            new string(' ', 20_000),
            "<urn:x:a> <urn:x:b> ."
        );
        await using var proxy = await ProxyHost.StartAsync([
            .. site.Flags,
            "--document-size",
            "0.01",
            "--log-level",
            "none",
        ]);
        (string, string)[] request = [("seed", site.Url + "/id/a"), ("expr", "_*")];

        using var refused = await proxy.GetAsync("/region", request);
        var part = await proxy.GetJsonAsync("/region", [.. request, ("partial", "true")]);

        Assert.Equal(
            (false, false, 3),
            (refused.IsSuccessStatusCode, part.Flag("complete"), part.Items("edges").Length)
        );
        Assert.Contains(cause, part.Text("reason"), StringComparison.Ordinal);
        Assert.DoesNotContain(site.Requests, path => path.Contains("private", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Nothing_in_a_file_or_query_opens_an_address()
    {
        await using var site = await LinkedDataSite.StartAsync();
        await using var served = await ServedGraph.StartAsync(
            null,
            "<urn:x:a> <urn:x:p> 1 .",
            "--allow-updates"
        );
        string[] files =
        [
            $$"""{"@context": "{{site.Url}}/doc/context", "@id": "urn:x:a", "p": 1}""",
            $"""<!DOCTYPE r [<!ENTITY e SYSTEM "{site.Url}/doc/e">]>"""
                + $"""<r:RDF xmlns:r="{Rdf.Namespace}"><r:Description><r:value>&e;</r:value></r:Description></r:RDF>""",
        ];

        Assert.All(files, file =>
            Assert.Contains(
                "never loaded",
                Assert.Throws<PortolanException>(() => RdfReader.Parse(file)).Message,
                StringComparison.Ordinal
            )
        );
        Assert.Empty(
            (
                await served.Proxy.GetJsonAsync(
                    "/sparql",
                    ("query", $"SELECT * FROM <{site.Url}/doc/a> {{ ?s ?p ?o }}")
                )
            ).Rows()
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (
                await served.GetAsync("/sparql", ("query", $"ASK {{ SERVICE <{site.Url}/doc/a> {{ }} }}"))
            ).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await served.Proxy.PostAsync("/sparql", ("update", $"LOAD <{site.Url}/doc/a>"))).StatusCode
        );
        Assert.Empty(site.Requests);
    }
}
