using System.Text.Json;
using System.Text.RegularExpressions;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Operating;

public sealed class ObservabilityTests
{
    [Fact]
    public async Task Health_ignores_the_endpoint_and_readiness_does_not()
    {
        await using var proxy = await ProxyHost.StartAsync(
            "--upstream",
            $"http://127.0.0.1:{Loopback.FreePort()}/sparql"
        );

        Assert.Equal(
            (200, 503),
            (
                (int)(await proxy.GetAsync("/healthz")).StatusCode,
                (int)(await proxy.GetAsync("/readyz")).StatusCode
            )
        );
    }

    [Fact]
    public async Task There_are_metrics_for_the_dashboard_traces_and_structured_logs()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        await using var collector = await Relay.StartAsync(engine.SparqlUrl);
        collector.Script = _ => Fault.Status(200);
        await using var proxy = await ProxyProcess.StartAsync(
            "--upstream",
            engine.SparqlUrl,
            "--otlp-endpoint",
            collector.SparqlUrl,
            "--log-format",
            "json",
            "--access-log"
        );

        await proxy.GetTextAsync("/around", ("seed", "urn:x:confidential"));
        await proxy.GetTextAsync("/sparql", ("query", "ASK {}"));
        await proxy.GetAsync("/around");
        var metrics = await proxy.GetTextAsync("/metrics");
        await proxy.Process.TerminateAsync();

        // tests/containers checks the metrics of catalogues, mirrors, sources and evaluated queries.
        var charted = Regex.Matches(
            File.ReadAllText(Repository.PathOf("k8s/chart/dashboard.json")),
            @"\b(portolan(?!_(catalog|mirror|source|query)_)|http|dotnet)_\w+"
        );
        Assert.NotEmpty(charted);
        Assert.All(charted, name => Assert.Contains(name.Value, metrics, StringComparison.Ordinal));
        Assert.Contains(collector.Requests, request =>
            request.Body.Contains("portolan.upstream_requests", StringComparison.Ordinal)
        );
        Assert.Contains(proxy.Process.Output.Split('\n'), line =>
            line.StartsWith('{')
            && JsonElement.Parse(line).GetProperty("State").TryGetProperty("Route", out var route)
            && route.ValueEquals("/around")
        );
        Assert.DoesNotContain(
            "confidential",
            proxy.Process.Output + string.Concat(collector.Requests.Select(request => request.Body)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task SIGTERM_fails_readiness_and_lets_requests_finish()
    {
        await using var relay = await Relay.StartAsync((await Engines.GetAsync(EngineKind.Jena)).SparqlUrl);
        await using var proxy = await ProxyProcess.StartAsync(
            "--upstream",
            relay.SparqlUrl,
            "--shutdown-delay",
            "3"
        );
        var release = new TaskCompletionSource();
        relay.Next(Fault.HoldUntil(release.Task));
        var running = proxy.GetJsonAsync("/sparql", ("query", "ASK {}"));
        await Eventually.HoldsAsync(() => relay.Count > 0);

        var ending = proxy.Process.TerminateAsync();
        await Eventually.HoldsAsync(async () =>
            (await (await proxy.GetAsync("/readyz")).Content.ReadAsStringAsync()).Contains(
                "shutting down",
                StringComparison.Ordinal
            )
        );
        await Eventually.HoldsAsync(async () => !await Loopback.IsListeningAsync(new Uri(proxy.Url).Port));
        release.SetResult();

        Assert.Equal(("True", 0), ((await running).Rows()[0], await ending));
    }
}
