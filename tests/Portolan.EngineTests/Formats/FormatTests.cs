using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Xml.Linq;
using Portolan.EngineTests.Harness;
using Portolan.Exploration.Formats;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Formats;

public sealed class FormatTests
{
    private const string Ns = RandomGraph.Ns;
    private const string Graph = $"<{Ns}a> <{Ns}p> <{Ns}Zürich>, <{Ns}Z%C3%BCrich>, \"<b>&\\\"\\n\"@en, [] .";
    private static readonly (string, string)[] Request = [("seed", Ns + "a"), ("expr", $"<{Ns}p>")];

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Terms_are_spelled_as_stored_in_every_format(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Graph);
        foreach (var format in Delivery.Formats.Select(format => format.Name))
        {
            var text = await served.Proxy.GetTextAsync(
                "/region",
                [.. served.Dataset, .. Request, ("format", format), ("meta", "false")]
            );

            Assert.All([Ns + "Zürich", Ns + "Z%C3%BCrich"], iri =>
                Assert.Contains(iri, text, StringComparison.Ordinal)
            );
            Assert.Equal(
                4,
                format switch
                {
                    "json" => JsonElement.Parse(text).Items("edges").Length,
                    "graphml" => XDocument
                        .Parse(text)
                        .Descendants()
                        .Count(element => element.Name.LocalName == "edge"),
                    "svg" => XDocument
                        .Parse(text)
                        .Descendants()
                        .Count(element => element.Attribute("marker-end") is not null),
                    "dot" => text.Split(" -> ").Length - 1,
                    _ => RdfReader
                        .Parse(text)
                        .Distinct()
                        .Count(statement =>
                            !statement.Target.IsLiteral || statement.Target == Term.Literal("<b>&\"\n", "en")
                        ),
                }
            );
        }
    }

    [Theory]
    [InlineData("turtle", "turtle")]
    [InlineData("ntriples", "nt")]
    [InlineData("jsonld", "json-ld")]
    [InlineData("rdfxml", "xml")]
    public async Task Another_parser_reads_the_same_triples(string format, string theirs)
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        var text = await served.Proxy.GetTextAsync("/region", [.. Request, ("format", format)]);

        var script =
            $"import sys, rdflib; print(len(rdflib.Graph().parse(data=sys.stdin.read(), format='{theirs}')))";
        Assert.Equal(
            $"{RdfReader.Parse(text).Count}\n",
            await Command.OutputAsync(
                new ProcessStartInfo("/usr/bin/python3", ["-X", "utf8", "-c", script]),
                text
            )
        );
    }

    [Fact]
    public async Task Accept_chooses_the_format_and_events_carry_progress_and_the_answer()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);

        Assert.Equal("text/turtle", (await AskAsync("*/*")).Content.Headers.ContentType?.MediaType);
        Assert.Equal(
            "application/rdf+xml",
            (await AskAsync("text/turtle;q=0.5, application/rdf+xml")).Content.Headers.ContentType?.MediaType
        );
        Assert.Equal(HttpStatusCode.NotAcceptable, (await AskAsync("image/png")).StatusCode);
        Assert.Matches(
            "^event: progress\n(.*\n)+event: answer\ndata: {\"complete\":true",
            await (await AskAsync("text/event-stream")).Content.ReadAsStringAsync()
        );

        Task<HttpResponseMessage> AskAsync(string accept) =>
            served.Proxy.Client.SendAsync(
                new(HttpMethod.Get, RunningProxy.Target("/region", Request))
                {
                    Headers = { { "Accept", accept } },
                }
            );
    }

    [Fact]
    public async Task A_verb_prints_what_its_route_does_and_fails_in_a_sentence()
    {
        await using var proxy = await ProxyHost.StartAsync();

        var printed = await Command.RunAsync(
            ProxyProcess.Binary,
            "map",
            "--seed",
            "ex:Lisp",
            "--expr",
            "ex:influenced{2}"
        );
        var failed = await Command.RunAsync(ProxyProcess.Binary, "map", "--seed", "ex:Lisp", "--expr", "(");
        var misconfigured = await Command.RunAsync(
            ProxyProcess.Binary,
            "serve",
            "--cache-ttl",
            "x",
            "--upstream",
            "nope",
            "--what"
        );

        Assert.Equal(
            await proxy.GetTextAsync("/map", ("seed", "ex:Lisp"), ("expr", "ex:influenced{2}")),
            printed.Output
        );
        Assert.Equal((2, 2), (failed.ExitCode, misconfigured.ExitCode));
        Assert.StartsWith("expr: Syntax error at position 1", failed.Error, StringComparison.Ordinal);
        Assert.Equal(3, misconfigured.Error.Split("\n  - ").Length - 1);
    }
}
