using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Federation.ServedSources;

namespace Portolan.EngineTests.Federation;

public sealed class SourceFailureTests
{
    private static readonly (string, string)[] Walk = [("seed", ":a"), ("expr", ":p+")];

    private static readonly Part[] Parts =
    [
        new("default", EngineKind.Virtuoso, ":a :p :b . :b :p :c ."),
        new("far", EngineKind.Jena, ":b :p :x ."),
    ];

    private static readonly Dictionary<string, Fault> Faults = new()
    {
        ["down"] = Fault.Drop,
        ["cut short"] = Fault.SilentHalfReply,
        ["signed out"] = Fault.Status(401),
    };

    [Theory]
    [InlineData("down")]
    [InlineData("cut short")]
    [InlineData("signed out")]
    public async Task A_failed_source_is_named_in_an_error_or_a_partial_answer_and_nothing_wrong_is_cached(
        string fault
    )
    {
        await using var served = await StartAsync(
            Parts,
            "--crawl-retries",
            "0",
            "--source-setting",
            "far.dialect=jena"
        );
        served.Relays["far"].Script = _ => Faults[fault];

        using var failed = await served.GetAsync("/region", Walk);
        var partial = await served.AskAsync("/region", [.. Walk, ("partial", "true")]);
        served.Relays["far"].Reset();
        var whole = await served.AskAsync("/region", Walk);

        Assert.Equal(HttpStatusCode.BadGateway, failed.StatusCode);
        Assert.StartsWith("Source \"far\": ", (await GraphAnswer.BodyAsync(failed)).Text("detail"));
        Assert.False(partial.Flag("complete"));
        Assert.StartsWith("Source \"far\": ", partial.Text("reason"));
        Assert.Equal(["a p b default", "b p c default"], EdgesOf(partial));
        Assert.Equal(["a p b default", "b p c default", "b p x far"], EdgesOf(whole));
    }

    [Fact]
    public async Task A_throttled_source_pauses_no_other()
    {
        await using var served = await StartAsync(Parts);
        served.Relays["far"].Script = _ => Fault.TooManyRequests(retryAfterSeconds: 3600);

        using var failed = await served.GetAsync("/region", Walk);
        var asked = served.Relays["far"].Count;
        var partial = await served.AskAsync("/region", [.. Walk, ("partial", "true")]);

        Assert.Equal(HttpStatusCode.ServiceUnavailable, failed.StatusCode);
        Assert.StartsWith("Source \"far\": ", (await GraphAnswer.BodyAsync(failed)).Text("detail"));
        Assert.NotNull(failed.Headers.RetryAfter);
        Assert.Equal(["a p b default", "b p c default"], EdgesOf(partial));
        Assert.Equal(asked, served.Relays["far"].Count);
        Assert.Equal(
            ["True"],
            (await served.Proxy.GetJsonAsync("/sparql", ("query", "ASK { ?s ?p ?o }"))).Rows()
        );
        Assert.Matches(
            "source_request_duration_seconds_count.*outcome=\"throttled\",source=\"far\"",
            await served.Proxy.GetTextAsync("/metrics")
        );
    }

    [Fact]
    public async Task A_source_that_hangs_leaves_the_others_time_to_answer()
    {
        await using var served = await StartAsync([new("default", null, ":a :p :b . :b :p :c ."), Parts[1]]);
        served.Relays["far"].Script = _ => Fault.Hang;

        var failing = served.GetAsync("/region", [.. Walk, ("timeout", "2")]);
        var partial = await served.AskAsync("/region", [.. Walk, ("timeout", "4"), ("partial", "true")]);
        using var failed = await failing;

        Assert.Equal(HttpStatusCode.GatewayTimeout, failed.StatusCode);
        Assert.StartsWith("Source \"far\": ", (await GraphAnswer.BodyAsync(failed)).Text("detail"));
        Assert.StartsWith("Source \"far\": It did not answer in", partial.Text("reason"));
        Assert.Equal(["a p b default", "b p c default"], EdgesOf(partial));
    }
}
