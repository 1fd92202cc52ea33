using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Trails;

public sealed class TrailTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Campus = $"""
        @prefix : <{Ns}> .
        :paper1 a :Paper ; :publishedIn :VLDB . :VLDB a :Conference . :SIGMOD a :Conference .
        :DatabaseSystems a :Course ; :fieldIn :VLDB . :SoftwareEngineering a :Course .
        :AppliedDatabases a :Course ; :instructor :teacher . :teacher :PCchairOf :SIGMOD .
        """;

    [Theory]
    [InlineData(null, "text/turtle", "application/sparql-results+json")]
    [InlineData(EngineKind.Virtuoso, "application/rdf+xml", "text/tab-separated-values")]
    [InlineData(EngineKind.Virtuoso, "text/turtle", "text/csv")]
    [InlineData(EngineKind.Jena, "application/ld+json", "application/sparql-results+xml")]
    public async Task The_papers_example_links_a_course_through_its_instructor_to_a_conference(
        EngineKind? kind,
        string graphs,
        string tables
    )
    {
        await using var served = await ServedGraph.StartAsync(kind, Campus);
        var trail = await OpenAsync(served.Proxy);
        Assert.Empty((await served.Proxy.GetJsonAsync($"{trail}/associations")).Items("associations"));

        foreach (
            var (query, accept) in new[]
            {
                ("CONSTRUCT WHERE { ?x a :Paper }", graphs),
                ("SELECT * { ?x a :Conference }", tables),
                ("SELECT * { ?x a :Course }", tables),
            }
        )
        {
            served.Proxy.Client.DefaultRequestHeaders.Accept.ParseAdd(accept);
            (string, string)[] request = [.. served.Dataset, ("query", $"PREFIX : <{Ns}> {query}")];
            var noted = await served.Proxy.GetTextAsync($"{trail}/sparql", request);
            Assert.Equal(await served.Proxy.GetTextAsync("/sparql", request), noted);
            served.Proxy.Client.DefaultRequestHeaders.Accept.Clear();
        }

        var found = (await served.Proxy.GetJsonAsync($"{trail}/associations"))
            .Items("associations")
            .Select(each => $"{each.Text("from")} {each.Text("expression")} {each.Text("to")}")
            .Select(text => text.Replace(Ns, "", StringComparison.Ordinal))
            // A file's own prefix shortens the predicates.
            .Select(text => Regex.Replace(text, @":(\w+)", "<$1>"));
        Assert.Equal(
            [
                "AppliedDatabases <instructor>/<PCchairOf> SIGMOD",
                "DatabaseSystems <fieldIn> VLDB",
                "DatabaseSystems <fieldIn>/^<publishedIn> paper1",
            ],
            GraphAnswer.Sorted(found)
        );
    }

    [Fact]
    public async Task A_trail_is_bounded_closed_to_others_and_ends()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        await using var proxy = await ProxyHost.StartAsync(
            services => services.AddSingleton<TimeProvider>(clock),
            "--trail-steps",
            "2",
            "--trail-nodes",
            "3"
        );
        var (trail, deleted) = (await OpenAsync(proxy), await OpenAsync(proxy));
        foreach (var type in new[] { "Language", "Person", "Country" })
        {
            await proxy.GetTextAsync($"{trail}/sparql", ("query", $"SELECT * {{ ?x a ex:{type} }}"));
        }

        Assert.Equal(
            [3, 3],
            (await proxy.GetJsonAsync(trail)).Items("steps").Select(step => step.Items("nodes").Length)
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            (
                await proxy.Client.SendAsync(
                    new(HttpMethod.Get, trail) { Headers = { { "Authorization", "Bearer other" } } }
                )
            ).StatusCode
        );
        Assert.Equal(HttpStatusCode.NoContent, (await proxy.Client.DeleteAsync(deleted)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await proxy.GetAsync(deleted)).StatusCode);
        clock.Advance(TimeSpan.FromHours(2));
        Assert.Equal(HttpStatusCode.NotFound, (await proxy.GetAsync(trail)).StatusCode);
    }

    [Fact]
    public async Task An_endpoint_that_cannot_count_is_said_to_and_a_later_request_extends_earlier_work()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Campus);
        served.Relay.Script = request =>
            request.Query.Contains("GROUP BY ?p", StringComparison.Ordinal) ? Fault.Anytime : null;

        var first = await served.AskAsync(
            "/associations",
            ("node", Ns + "AppliedDatabases"),
            ("node", Ns + "SIGMOD")
        );
        served.Relay.Reset();
        await served.AskAsync(
            "/associations",
            ("node", Ns + "AppliedDatabases"),
            ("node", Ns + "SIGMOD"),
            ("node", Ns + "VLDB")
        );

        Assert.Equal(("explored", 2), (first.Json.Text("statistics"), first.Edges.Length));
        Assert.DoesNotContain(served.Relay.Requests, request =>
            request.Query.Contains("SIGMOD", StringComparison.Ordinal)
        );
    }

    internal static async Task<string> OpenAsync(RunningProxy proxy) =>
        "/trails/" + (await GraphAnswer.BodyAsync(await proxy.PostAsync("/trails"))).Text("id");
}
