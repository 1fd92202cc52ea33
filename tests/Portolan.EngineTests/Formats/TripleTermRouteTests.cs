using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Formats;

public sealed class TripleTermRouteTests
{
    private const string Claim = "<<( <urn:x:a> <urn:x:near> <urn:x:b> )>>";

    public static TheoryData<EngineKind?> Sources =>
        new(new EngineKind?[] { null, EngineKind.Oxigraph, EngineKind.Jena });

    [Theory]
    [MemberData(nameof(Sources))]
    public async Task A_triple_term_passes_through_the_routes_and_is_accepted_back(EngineKind? kind)
    {
        // This version of Jena has RDF-star, with its own brackets.
        var spelled = kind == EngineKind.Jena ? "<< <urn:x:a> <urn:x:near> <urn:x:b> >>" : Claim;
        await using var served = await ServedGraph.StartAsync(
            kind,
            $"<urn:x:ann> <urn:x:says> {spelled} .\n<urn:x:bo> <urn:x:says> {spelled} .\n"
        );
        (string, string)[] across = [("seed", "urn:x:ann"), ("expr", "<urn:x:says>/^<urn:x:says>")];

        var region = await served.AskAsync("/region", across);
        var again = await served.AskAsync("/region", across);
        var back = await served.AskAsync("/region", ("seed", Claim), ("expr", "^_"));
        var paths = await served.AskAsync("/paths", ("from", "urn:x:ann"), ("to", "urn:x:bo"));

        Assert.All([region, again, back, paths], answer =>
            Assert.Equal([Claim, "urn:x:ann", "urn:x:bo"], answer.Nodes)
        );
        foreach (var format in new[] { "turtle", "ntriples", "rdfxml", "jsonld" })
        {
            var text = await Http.TextAsync(
                await served.GetAsync("/region", [.. across, ("format", format)])
            );
            Assert.Contains(RdfReader.Parse(text), statement => statement.Target.Id == Claim);
        }

        foreach (var format in new[] { "json", "turtle", "svg", "dot", "graphml" })
        {
            Assert.NotEmpty(
                await Http.TextAsync(await served.GetAsync("/map", [.. across, ("format", format)]))
            );
        }

        var facets = await Http.TextAsync(await served.GetAsync("/facets", ("q", $"<urn:x:says> : {Claim}")));
        Assert.Contains("urn:x:bo", facets, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task A_text_keeps_its_direction(EngineKind? kind)
    {
        const string Text = "\"yes\"@ar--rtl";
        await using var served = await ServedGraph.StartAsync(kind, $"<urn:x:a> <urn:x:p> {Text} .\n");

        var there = await served.AskAsync("/region", ("seed", "urn:x:a"), ("expr", "<urn:x:p>"));
        var back = await served.AskAsync("/region", ("seed", Text), ("expr", "^<urn:x:p>"));

        Assert.All([there, back], answer => Assert.Equal([Text, "urn:x:a"], answer.Nodes));
    }
}
