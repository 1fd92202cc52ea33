using System.Net;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;
using static Portolan.EngineTests.Endpoints.HubTree;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Endpoints;

/// <summary>Buckets that fail are split whatever the endpoint says, and failures that no split can mend come back soon.</summary>
public sealed class SplittingTests
{
    private const int Large = 60;

    private static readonly int[] Statuses =
    [
        200,
        202,
        204,
        206,
        302,
        400,
        401,
        403,
        404,
        405,
        406,
        408,
        409,
        413,
        415,
        418,
        422,
        429,
        500,
        501,
        502,
        503,
        504,
        507,
        509,
        520,
    ];

    private static readonly string[] Words =
    [
        "query",
        "sorry",
        "heap",
        "Fehler",
        "{",
        "<b>",
        "limit",
        "Throttling",
        "Virtuoso",
        "\tat ",
        "0x7f",
        "busy",
    ];

    private static readonly Dictionary<string, Func<RelayedRequest, Fault>> Wordings = new()
    {
        ["Blazegraph's time-out"] = request =>
            Fault.Status(500, StackTrace(request, "java.util.concurrent.TimeoutException")),
        ["Blazegraph's time-out after a 200"] = request =>
            Fault.Edit(
                (_, body) =>
                    body[..(body.Length / 2)] + StackTrace(request, "java.util.concurrent.TimeoutException")
            ),
        ["RDF4J's time-out"] = _ => Fault.Status(503, "Query evaluation took too long"),
        ["GraphDB's empty reply"] = _ => Fault.Status(200, "", Http.JsonResults),
        ["QLever's memory error"] = request =>
            Fault.Status(
                500,
                JsonSerializer.Serialize(
                    new
                    {
                        query = request.Query,
                        exception = "Tried to allocate 2 GB, but only 1 GB were available",
                    }
                )
            ),
        ["Neptune's memory error"] = _ =>
            Fault.Status(500, """{"code":"MemoryLimitExceededException","detailedMessage":"No."}"""),
        ["words that nobody knows"] = _ => Fault.Status(500, "Der Speicher ist voll"),
        ["a firewall"] = _ => Fault.Status(403),
        ["a closed connection"] = _ => Fault.Drop,
    };

    public static TheoryData<string> WordingNames => new(Wordings.Keys);

    public static MatrixTheoryData<EngineKind, int> Seeds =>
        new([EngineKind.Virtuoso, EngineKind.Jena, .. Engines.Given], [1, 2, 3]);

    [Theory]
    [MemberData(nameof(WordingNames))]
    public async Task A_large_bucket_is_sent_at_most_twice_when_it_meets(string wording)
    {
        await using var served = await StartAsync(EngineKind.Jena, "--look-ahead", "0");
        served.Relay.Script = request => NamesMoreThan(request, 200) ? Wordings[wording](request) : null;

        AssertWhole(await served.AskAsync("/region", Crawl));

        var sendings = served
            .Relay.Requests.Where(request => NamesMoreThan(request, 200))
            .CountBy(request => request.Query);
        Assert.InRange(sendings.Max(query => query.Value), 1, 2);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_crawl_is_whole_when_large_buckets_fail_with_any_status_and_words(
        EngineKind kind,
        int seed
    )
    {
        var random = new Random(seed);
        await using var served = await StartAsync(kind, "--look-ahead", "0", "--crawl-retries", "2");
        served.Relay.Script = request => NamesMoreThan(request, Large) ? RandomRefusal(random) : null;

        AssertWhole(await served.AskAsync("/region", Crawl));
        Assert.Contains(served.Relay.Requests, request => NamesMoreThan(request, Large));
    }

    [Fact]
    public async Task A_throttled_bucket_waits_and_is_not_split()
    {
        await using var served = await StartAsync(EngineKind.Jena, "--look-ahead", "0");
        var refusals = 0;
        served.Relay.Script = request =>
            NamesMoreThan(request, Large) && ++refusals <= 3 ? Fault.TooManyRequests(0) : null;

        AssertWhole(await served.AskAsync("/region", Crawl));

        var buckets = served.Relay.Requests.Where(request => NamesMoreThan(request, 0)).ToList();
        Assert.Equal((4, 1), (buckets.Count, buckets.DistinctBy(request => request.Query).Count()));
    }

    [Theory]
    [InlineData(400, 2)]
    [InlineData(500, 4)]
    public async Task An_error_that_one_node_gets_too_comes_back_with_its_root_cause(int status, int requests)
    {
        await using var served = await StartAsync(EngineKind.Jena, "--look-ahead", "0");
        served.Relay.Script = request =>
            NamesMoreThan(request, 0)
                ? Fault.Status(
                    status,
                    StackTrace(request, "java.lang.UnsupportedOperationException: no such plan")
                )
                : null;

        using var response = await served.GetAsync("/region", Crawl);

        Assert.Equal(HttpStatusCode.BadGateway, response.StatusCode);
        Assert.Equal(
            $"The endpoint answered {status}. It said: \"java.lang.UnsupportedOperationException: no such plan\"",
            (await GraphAnswer.BodyAsync(response)).Text("detail")
        );
        Assert.Equal(requests, served.Relay.Requests.Count(request => NamesMoreThan(request, 0)));
    }

    [Fact]
    public async Task A_join_whose_targets_are_too_many_is_done_without_them()
    {
        await using var served = await StartAsync(EngineKind.Jena);
        served.Relay.Script = request => HasTargets(request) ? Fault.Status(500, "No.") : null;
        using var budget = new Budget();
        var visit = new Visit(budget) { Dataset = new([served.Dataset[0].Value], []) };
        var hub = visit.Terms.Intern(Term.Iri(Ns + "hub"));
        var targets = Enumerable
            .Range(Children - 100, 200)
            .Select(i => visit.Terms.Intern(Term.Iri($"{Ns}n{i}")))
            .ToHashSet();

        var source = served.Proxy.Services.GetRequiredService<IGraphSource>();
        var links = await source.JoinAsync(visit, [hub], Step.Named(Direction.Out, Ns + "p"), targets);

        Assert.Equal(2, served.Relay.Requests.Count(HasTargets));
        Assert.Equal(100, links[0].Length);

        static bool HasTargets(RelayedRequest request) =>
            request.Query.Contains("VALUES ?o", StringComparison.Ordinal);
    }

    private static Fault RandomRefusal(Random random)
    {
        var status = random.Pick(Statuses);
        return Fault.Status(
            status,
            status == 204 ? "" : string.Join(' ', random.GetItems(Words, random.Next(6)))
        );
    }

    /// <summary>As Blazegraph writes it: the whole query, and then each exception with its frames.</summary>
    private static string StackTrace(RelayedRequest request, string rootCause)
    {
        var frames = string.Concat(
            Enumerable.Repeat(
                "\tat com.bigdata.rdf.sail.webapp.QueryServlet.doPost(QueryServlet.java:275)\n",
                40
            )
        );
        return $"SPARQL-QUERY: queryStr={request.Query}\njava.util.concurrent.ExecutionException\n{frames}Caused by: {rootCause}\n{frames}";
    }
}
