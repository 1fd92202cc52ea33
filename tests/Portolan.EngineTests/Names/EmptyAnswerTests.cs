using Portolan.EngineTests.Harness;
using Portolan.EngineTests.Labels;
using Portolan.Testing;
using static Portolan.EngineTests.Labels.LabelledGraph;

namespace Portolan.EngineTests.Names;

public sealed class EmptyAnswerTests
{
    private const string MistypedNode = "Not in the data: <hegle>. Did you mean <hegel>?";
    private const string MistypedPredicate =
        "No triple has the predicate <birthPlce>. Did you mean <birthPlace>?";

    [Theory]
    [MemberData(nameof(Sources), MemberType = typeof(LabelledGraph))]
    public async Task A_mistyped_term_is_named_with_the_nearest_on_every_route(
        EngineKind? kind,
        bool cataloged
    )
    {
        await using var served = await ServeAsync(kind, cataloged, NameTests.Thinkers);
        (string Route, (string, string)[] Parameters, string Note)[] cases =
        [
            ("/region", [("seed", "e:hegle"), ("expr", "e:RO_1*")], MistypedNode),
            ("/region", [("seed", "e:kant"), ("seed", "e:hegle"), ("expr", "e:RO_1")], MistypedNode),
            ("/map", [("seed", "e:hegle"), ("expr", "_")], MistypedNode),
            ("/around", [("seed", "e:hegle")], MistypedNode),
            ("/nested", [("seed", "e:hegle")], MistypedNode),
            ("/paths", [("from", "e:kant"), ("to", "e:hegle")], MistypedNode),
            ("/associations", [("node", "e:kant"), ("node", "e:hegle")], MistypedNode),
            ("/region", [("seed", "e:kant"), ("expr", "e:RO_1/e:birthPlce")], MistypedPredicate),
            ("/region", [("seed", "e:kant"), ("expr", "e:RO_1|e:birthPlce")], MistypedPredicate),
            ("/nested", [("seed", "e:kant"), ("predicate", "e:birthPlce")], MistypedPredicate),
            ("/paths", [("from", "e:kant"), ("to", "e:town"), ("via", "e:birthPlce")], MistypedPredicate),
            (
                "/region",
                [("seed", "e:kant"), ("expr", "_[a e:Plannet]")],
                "the type <Plannet>. Did you mean <Planet>?"
            ),
            (
                "/search",
                [("q", "mercury"), ("class", "e:Plannet")],
                "the type <Plannet>. Did you mean <Planet>?"
            ),
            (
                "/region",
                [("seed", "e:kant"), ("expr", "e:RO_1"), ("exclude", "e:RO")],
                "exclude drops <RO_1>"
            ),
            (
                "/region",
                [("seed", "e:zizek"), ("expr", "e:RO_1")],
                "The expression leads from the seeds to nothing."
            ),
        ];

        foreach (var (route, parameters, note) in cases)
        {
            Assert.Contains(note, await served.NoteAsync(route, parameters));
        }

        Assert.Equal("", await served.NoteAsync("/region", ("seed", "e:kant"), ("expr", "e:RO_1")));
    }

    [Fact]
    public async Task An_empty_graph_is_told_from_a_mistyped_term()
    {
        await using var served = await ServeAsync(null, false, ":a :p :b .");
        var elsewhere = ("default-graph-uri", "urn:test:nowhere");

        Assert.Contains("empty", await served.NoteAsync("/around", ("seed", "e:a"), elsewhere));
        Assert.Contains("empty", await served.NoteAsync("/search", ("q", "a"), elsewhere));
        Assert.Contains(
            "empty",
            (await served.RefusalAsync("/around", ("seed", "Ann"), elsewhere)).Text("detail")
        );
    }

    [Fact]
    public async Task An_explanation_can_be_declined_and_its_failure_costs_no_answer()
    {
        await using var served = await ServeAsync(EngineKind.Jena, false, NameTests.Thinkers);
        (string, string)[] question = [("seed", "e:hegle"), ("expr", "e:RO_1")];

        await served.AskAsync("/region", [.. question, ("explain", "false")]);
        Assert.DoesNotContain(served.Relay.Requests, request => request.Query.Contains("COUNT"));
        served.Relay.Script = _ => Fault.Status(400, "Refused");

        Assert.True((await served.AskAsync("/region", question)).Complete);
    }
}
