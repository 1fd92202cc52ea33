using System.Net;
using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Facets;

/// <summary>The queries and navigation paths of Ferré's paper, on an invented family.</summary>
public sealed class FacetPaperTests
{
    private const string Ns = RandomGraph.Ns;
    private const string Women = "a woman and parent : birth : (date : 1642 and place : in VA)";

    private const string Family = $"""
        @prefix : <{Ns}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :man rdfs:subClassOf :person . :woman rdfs:subClassOf :person .
        :father rdfs:subPropertyOf :parent . :mother rdfs:subPropertyOf :parent .
        :USA :part :VA . :VA :part :Westmorland, :Gloucester . :England :part :Essex .
        :john a :man ; :lastname "Washington" ; :birth [ :date 1642 ; :place :Westmorland ] ; :married :anne .
        :anne a :woman ; :lastname "Pope" ; :birth [ :date 1642 ; :place :Essex ] .
        :mary a :woman ; :lastname "Washington" ; :father :john ; :mother :anne ; :birth [ :date 1670 ; :place :Gloucester ] .
        :paul a :man ; :lastname "Washington" ; :father :john ; :mother :anne ; :birth [ :date 1670 ; :place :Gloucester ] .
        :rose a :woman ; :mother :anne ; :birth [ :date 1675 ; :place :Essex ] . :ruth a :woman ; :mother :mary .
        """;

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Its_queries_and_reversals_work(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Family);
        var women = await ViewAsync(served, Women);
        var (place, date) = (Link(women, "reversal", "place"), Link(women, "reversal", "1642"));

        Assert.Equal((Women, "mary"), (women.Text("query"), Extent(women)));
        Assert.Equal("place of (birth of parent of a woman and date : 1642) and in VA", place);
        Assert.Equal("1642 and date of (birth of parent of a woman and place : in VA)", date);
        Assert.Equal("Westmorland", Extent(await ViewAsync(served, place)));
        Assert.Equal(1, (await ViewAsync(served, date)).Number("count"));
        Assert.Equal(
            "anne",
            Extent(await ViewAsync(served, "a woman and married with lastname : Washington"))
        );
        Assert.Equal(
            "mary paul",
            Extent(
                await ViewAsync(
                    served,
                    "a person and ?X and birth : date : ?D and mother : mother of (not ?X and birth : date : ?D)"
                )
            )
        );
        Assert.Equal(
            "john paul",
            Extent(
                await served.Proxy.GetJsonAsync(
                    "/facets",
                    [.. served.Dataset, ("q", "a man and lastname:\"Washington\"")]
                )
            )
        );

        var jena = await Engines.GetAsync(EngineKind.Jena);
        Assert.Equal(
            Ns + "mary",
            (await jena.SelectAsync(women.Text("sparql"), await jena.LoadAsync(Family))).Single()["x"]
        );
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Its_navigation_paths_work(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Family);

        var women = await NavigateAsync(
            served,
            "zoom-in a woman; cross parent : ?; cross birth : ?; zoom-in date : 1642; zoom-in place : in VA; reversal woman"
        );
        var twins = await NavigateAsync(
            served,
            "zoom-in a person; naming ?X; cross birth : ?; cross date : ?; naming ?Y; reversal ?X; cross mother : ?; "
                + "cross mother of ?; "
                + "exclude not ?X; cross birth : ?; cross date : ?; zoom-in ?Y; reversal ?X"
        );

        Assert.Equal((Women, "mary", "mary paul"), (women.Text("query"), Extent(women), Extent(twins)));
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task The_index_is_a_tree_of_counts(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Family);

        var view = await ViewAsync(
            served,
            "lastname : Washington",
            ("expand", "birth : place : in ?"),
            ("expand", "opt trans parent : ?")
        );
        var paged = await ViewAsync(
            served,
            "a person",
            ("expand", "birth : date : ?"),
            ("value-filter", "167"),
            ("value-limit", "1"),
            ("value-offset", "1")
        );

        Assert.Equal("a person 3*(a man 2, a woman 1)", Outline("a person"));
        Assert.Equal("parent : ? 2(father : ? 2, mother : ? 2)", Outline("parent : ?"));
        Assert.Equal("USA 3*(VA 3*(Gloucester 2, Westmorland 1))", Outline("birth : place : in USA"));
        Assert.Equal("john 3*(mary 1, paul 1)", Outline("opt trans parent : john"));
        Assert.Equal(
            ["birth : date : 1675"],
            Terms(paged)
                .Select(term => term.Text("term"))
                .Where(term => term.StartsWith("birth : date : 1", StringComparison.Ordinal))
        );

        string Outline(string term) => Draw(Terms(view).Single(each => each.Text("term") == term));

        static string Draw(JsonElement term) =>
            $"{term.Text("label")} {term.Number("count")}{(term.Flag("intent") ? "*" : "")}"
            + (
                term.Items("children") is [_, ..] children
                    ? $"({string.Join(", ", children.Select(Draw))})"
                    : ""
            );
    }

    [Fact]
    public async Task Examples_give_what_they_share_and_a_misspelling_gets_a_suggestion()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Family);

        var shared = await ViewAsync(served, "?", ("example", Ns + "mary"), ("example", Ns + "paul"));
        using var refused = await served.GetAsync("/facets", ("q", "a woman and mohter : ?"), ("vocab", Ns));

        Assert.Equal(
            "a person and birth : ? and father : john and lastname : \"Washington\" and mother : anne",
            shared.Text("query")
        );
        var problem = await GraphAnswer.BodyAsync(refused);
        Assert.Equal((12, "mother"), (problem.Number("position"), problem.Texts("expected")[0]));
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Of_namesakes_a_name_means_the_one_whose_IRI_ends_in_it_or_is_refused(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(
            kind,
            $"""
            @prefix : <{Ns}> . @prefix at: <{Ns}at/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
            :ann :place at:VA . :bob :place at:VA-USA . :cy :place at:NY-1 . :di :place at:NY-2 .
            at:VA rdfs:label "VA" . at:VA-USA rdfs:label "VA" . at:NY-1 rdfs:label "NY" . at:NY-2 rdfs:label "NY" .
            """
        );

        using var refused = await served.GetAsync("/facets", ("q", "place : NY"), ("vocab", Ns));

        Assert.Equal("ann", Extent(await ViewAsync(served, "place : VA")));
        Assert.Equal(
            [$"<{Ns}at/NY-1>", $"<{Ns}at/NY-2>"],
            (await GraphAnswer.BodyAsync(refused)).Texts("expected")
        );
    }

    [Fact]
    public async Task A_view_of_82115_nouns_takes_a_few_requests_and_going_back_none()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        await using var served = await ServedGraph.OverAsync(engine, await engine.WordNetAsync());
        (string, string)[] request =
        [
            .. served.Dataset,
            ("q", "a Noun"),
            ("vocab", WordNet.Vocabulary),
            ("offset", "82110"),
        ];

        var view = await served.Proxy.GetJsonAsync("/facets", request);
        var requests = served.Relay.Count;
        await served.Proxy.GetJsonAsync("/facets", request);

        Assert.Equal(
            (WordNet.Nouns, 5, requests),
            (view.Number("count"), view.Items("extent").Length, served.Relay.Count)
        );
        Assert.InRange(requests, 1, 8);
    }

    [Fact]
    public async Task An_endpoint_that_cannot_count_gives_a_marked_sample()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            Family,
            "--facet-sample",
            "3"
        );
        served.Relay.Script = request =>
            request.Query.Contains("COUNT(DISTINCT", StringComparison.Ordinal) ? Testing.Fault.Anytime : null;

        using var refused = await served.GetAsync("/facets", ("q", "a person"));
        var view = await ViewAsync(served, "a person", ("partial", "true"));

        Assert.Equal(
            (HttpStatusCode.GatewayTimeout, false, true, 3),
            (refused.StatusCode, view.Flag("complete"), view.Flag("sampled"), view.Number("count"))
        );
    }

    internal static IEnumerable<JsonElement> Terms(JsonElement view, string list = "index") =>
        view.Items(list).SelectMany(term => Terms(term, "children").Prepend(term));

    private static string Extent(JsonElement view) =>
        string.Join(' ', view.Texts("extent", "id").Select(id => id[Ns.Length..]));

    private static string Link(JsonElement view, string kind, string label) =>
        view.Items("links")
            .First(link => link.Text("kind") == kind && link.Text("label") == label)
            .Text("query");

    private static async Task<JsonElement> NavigateAsync(ServedGraph served, string path)
    {
        var query = "?";
        foreach (var step in path.Split("; ").Select(step => step.Split(' ', 2)))
        {
            query = Link(
                await ViewAsync(served, query, ("expand", "date : ?"), ("expand", "place : in ?")),
                step[0],
                step[1]
            );
        }

        return await ViewAsync(served, query);
    }

    private static Task<JsonElement> ViewAsync(
        ServedGraph served,
        string query,
        params (string, string)[] more
    ) => served.Proxy.GetJsonAsync("/facets", [.. served.Dataset, ("q", query), ("vocab", Ns), .. more]);
}
