using Portolan.EngineTests.Harness;
using Portolan.EngineTests.Labels;
using Portolan.Testing;
using static Portolan.EngineTests.Labels.LabelledGraph;

namespace Portolan.EngineTests.Names;

public sealed class NameTests
{
    public const string Thinkers = """
        :kant rdfs:label "Immanuel Kant"@en ; a :Q1 ; :RO_1 :hegel ; :birthPlace :town ; wdt:P69 :school .
        :hegel rdfs:label "Hegel"@en ; a :Q1 ; :RO_1 :zizek . :zizek rdfs:label "Slavoj Žižek"@en .
        :biography rdfs:label "A Life"@en ; skos:altLabel "Immanuel Kant"@en .
        :town rdfs:label "Königsberg: `Old` Town"@en . :song rdfs:label "influenced"@en .
        :planet rdfs:label "Mercury"@en ; a :Planet ; rdfs:comment "The first planet"@en . :god rdfs:label "Mercury"@en .
        :Q1 rdfs:label "philosopher"@en . :RO_1 rdfs:label "influenced"@en .
        wd:P69 rdfs:label "educated at"@en ; <http://wikiba.se/ontology#directClaim> wdt:P69 .
        """;

    [Theory]
    [MemberData(nameof(Sources), MemberType = typeof(LabelledGraph))]
    public async Task A_name_is_taken_for_its_one_best_match_and_reported(EngineKind? kind, bool cataloged)
    {
        await using var served = await ServeAsync(kind, cataloged, Thinkers);

        var paths = (await served.AskAsync("/paths", ("from", "Immanuel Kant"), ("to", "slavoj zizek"))).Json;

        Assert.Equal([Ns + "kant", Ns + "hegel", Ns + "zizek"], paths.Items("paths").Single().Texts("nodes"));
        Assert.Equal(
            [("from", "Immanuel Kant", Ns + "kant"), ("to", "slavoj zizek", Ns + "zizek")],
            paths
                .Items("resolved")
                .Select(name => (name.Text("parameter"), name.Text("name"), name.Text("id")))
        );
        (string Expression, string Results)[] cases =
        [
            ("`influenced`+[a `Philosopher`]", "hegel"),
            ("`birth place`|`educated at` # not `this`", "school town"),
            ("_[ASK { ?ctx `influenced` `Slavoj Žižek` }]", "hegel"),
            ("_[contains '`old`']", "town"),
        ];
        foreach (var (expression, results) in cases)
        {
            var region = await served.AskAsync("/region", ("seed", "e:kant"), ("expr", expression));
            Assert.Equal((expression, results), (expression, Short(string.Join(' ', region.Results))));
        }

        var town = await served.AskAsync("/around", ("seed", "konigsberg: `old` town"));
        Assert.Equal([Ns + "kant", Ns + "town"], town.Nodes);
    }

    [Theory]
    [MemberData(nameof(Sources), MemberType = typeof(LabelledGraph))]
    public async Task Namesakes_and_typos_are_refused_with_candidates(EngineKind? kind, bool cataloged)
    {
        await using var served = await ServeAsync(kind, cataloged, Thinkers);

        var namesakes = await served.RefusalAsync("/around", ("seed", "mercury"));
        var typo = await served.RefusalAsync("/paths", ("from", "e:kant"), ("to", "Slavoj Zizak"));
        var predicate = await served.RefusalAsync("/region", ("seed", "e:kant"), ("expr", "_/`influensed`"));
        var nothing = await served.RefusalAsync("/nested", ("seed", "Xylophone"));

        Assert.Equal([Ns + "god", Ns + "planet"], namesakes.Texts("candidates", "id"));
        var planet = namesakes.Items("candidates")[1];
        Assert.Equal(
            ("The first planet", "Planet"),
            (planet.Text("description"), planet.Texts("types", "label").Single())
        );
        Assert.Equal(("to", Ns + "zizek"), (typo.Text("parameter"), typo.Texts("candidates", "id").Single()));
        Assert.Equal(
            (2, Ns + "RO_1"),
            (predicate.Number("position"), predicate.Texts("candidates", "id").Single())
        );
        Assert.Empty(nothing.Items("candidates"));
    }

    [Theory]
    [InlineData("/region", "seed=Immanuel Kant", "expr=`influenced`")]
    [InlineData("/map", "seed=e:kant", "expr=_", "node=Hegel")]
    [InlineData("/paths", "from=e:kant", "to=e:hegel", "via=`influenced`")]
    [InlineData("/nested", "seed=e:kant", "predicate=influenced")]
    [InlineData("/associations", "node=Immanuel Kant", "with=`Hegel`")]
    [InlineData("/facets", "example=Hegel")]
    [InlineData("/map/union", """maps={"seed": "Immanuel Kant", "expr": "`influenced`"}""")]
    public async Task Every_route_takes_names(string route, params string[] parameters)
    {
        await using var served = await ServeAsync(null, false, Thinkers);
        var pairs = parameters.Select(text => text.Split('=', 2)).Select(pair => (pair[0], pair[1]));

        var answer = await GraphAnswer.BodyAsync(
            await served.Proxy.PostAsync(route, [.. pairs, ("format", "json")])
        );

        Assert.NotEmpty(answer.Items("resolved"));
        Assert.Contains(Ns + "hegel", answer.GetRawText());
    }

    [Fact]
    public async Task A_saved_map_holds_iris_and_no_names()
    {
        await using var served = await ServeAsync(null, false, Thinkers);

        var map = await served.AskAsync("/map", ("seed", "Hegel"), ("expr", "`influenced`+"));

        var specification = map.Json.Items("specifications").Single();
        Assert.Equal(
            ($"<{Ns}hegel>", $"<{Ns}RO_1>+"),
            (specification.Texts("seed").Single(), specification.Text("expr"))
        );
    }

    [Theory]
    [InlineData("`influenced", "` to close the name")]
    [InlineData("`a long name`//", "position 14")]
    [InlineData("` `", "A name has 1 to 500 characters")]
    [InlineData("`one`/`two`/`three`", "max-names")]
    public async Task A_malformed_expression_is_refused_before_any_name_is_looked_up(
        string expression,
        string cause
    )
    {
        await using var served = await ServeAsync(EngineKind.Jena, false, Thinkers, "--max-names", "2");

        var problem = await served.RefusalAsync("/region", ("seed", "e:kant"), ("expr", expression));

        Assert.Contains(cause, problem.Text("detail"));
        Assert.Empty(served.Relay.Requests);
    }

    [Fact]
    public async Task A_verb_takes_names_and_says_so_in_rdf()
    {
        var turtle = await Command.OutputAsync(ProxyProcess.Binary, "around", "--seed", "dennis ritchie");

        Assert.Contains("pt:resolved", turtle);
        Assert.Contains("Dennis_Ritchie", turtle);
    }
}
