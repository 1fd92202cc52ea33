using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>A plain query under wrk: through the proxy, through bare YARP, and straight to Virtuoso.</summary>
internal static partial class ThroughputBenchmark
{
    public const string BareYarp = "bare-yarp";

    public static async Task RunAsync()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var target = RunningProxy.Target(
            "/sparql",
            ("default-graph-uri", await engine.WordNetAsync()),
            ("query", $"SELECT * {{ <{WordNet.Dog}> ?p ?o . ?o {Rdfs.Label} ?label }}")
        );
        var (origin, port) = (
            new Uri(engine.SparqlUrl).GetLeftPart(UriPartial.Authority),
            Loopback.FreePort()
        );
        using var yarp = await ChildProcess.ListeningAsync(
            new(Environment.ProcessPath!, [BareYarp, origin, $"{port}"]),
            port
        );
        await using var passing = await ProxyProcess.StartAsync(
            Distant.Published,
            "--upstream",
            engine.SparqlUrl,
            "--cache-ttl",
            "0"
        );
        await using var caching = await ProxyProcess.StartAsync(
            Distant.Published,
            "--upstream",
            engine.SparqlUrl
        );

        // The sides take turns, so that the machine's moods fall on all alike. The first rounds warm them up.
        string[] sides = [passing.Url, $"http://127.0.0.1:{port}", caching.Url, origin];
        var rounds = new List<(string Side, double Rate)>();
        foreach (var side in Enumerable.Repeat(sides, 7).SelectMany(round => round))
        {
            var report = await Command.OutputAsync(
                "wrk",
                "-t1",
                "-c16",
                "-d4s",
                "-H",
                $"Accept: {Http.JsonResults}",
                side + target
            );
            rounds.Add(
                (
                    side,
                    report.Contains("Non-2xx", StringComparison.Ordinal)
                        ? throw new InvalidOperationException(report)
                        : double.Parse(Rate().Match(report).Groups[1].Value, CultureInfo.InvariantCulture)
                )
            );
        }

        var rates = Array.ConvertAll(sides, side =>
            rounds.Where(round => round.Side == side).Skip(2).Select(round => round.Rate).Order().ElementAt(2)
        );
        Report.Row(
            "Plain query, cache off",
            $"{rates[0]:N0}/s",
            $"bare YARP, {rates[1]:N0}/s",
            rates[0] / rates[1],
            0.9
        );
        Report.Row(
            "Plain query, cache hit",
            $"{rates[2]:N0}/s",
            $"Virtuoso, {rates[3]:N0}/s",
            rates[2] / rates[3],
            15
        );
    }

    public static Task ServeBareYarpAsync(string origin, string port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls($"http://127.0.0.1:{port}");
        builder.Services.AddRouting().AddHttpForwarder();
        var app = builder.Build();
        app.MapForwarder("/{**path}", origin);
        return app.RunAsync();
    }

    [GeneratedRegex(@"Requests/sec:\s+([\d.]+)")]
    private static partial Regex Rate();
}
