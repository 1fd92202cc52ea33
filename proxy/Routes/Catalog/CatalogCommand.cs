using System.CommandLine;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Cli;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Operations;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Catalog;
using Portolan.Sources.Catalog.Keeping;

namespace Portolan.Proxy.Routes.Catalog;

/// <summary><c>portolan catalog</c>, which leaves a catalogue where a server with the same settings finds it.</summary>
internal sealed class CatalogCommand : Command, IVerb
{
    private static readonly Limits Unhurried = new() { Timeout = TimeSpan.FromDays(40) };

    private readonly Option<string[]> _defaultGraphs = GraphOption(CommonParameters.DefaultGraph);
    private readonly Option<string[]> _namedGraphs = GraphOption(CommonParameters.NamedGraph);
    private readonly Option<bool> _rebuild = new("--rebuild")
    {
        Description = "Build although the catalogue seems current.",
    };
    private readonly SettingOptions _settings;

    public CatalogCommand()
        : base("catalog", "Build the catalogue ahead of time, and print its state.")
    {
        Add(_defaultGraphs);
        Add(_namedGraphs);
        Add(_rebuild);
        _settings = new SettingOptions(this, setting =>
            setting.Owner == typeof(SourceSettings)
            || setting.Owner == typeof(CatalogSettings)
            || setting.Name == "cache-dir"
        );
        TreatUnmatchedTokensAsErrors = false;
        SetAction(RunAsync);
    }

    private static Option<string[]> GraphOption(Parameter parameter) =>
        new($"--{parameter.Name}") { Description = parameter.Description, HelpName = "IRI" };

    private static async Task FollowAsync(
        RunningRenewal build,
        TextWriter error,
        CancellationToken cancellation
    )
    {
        var done = build.Done.WaitAsync(cancellation);
        if (!Console.IsErrorRedirected)
        {
            var latest = new LatestProgress();
            using var reporter = new Timer(
                _ =>
                    latest.Report(new Progress("catalogue", (int)(100 * build.Progress.Share), 100, 0, 0, 0)),
                state: null,
                TimeSpan.Zero,
                TimeSpan.FromMilliseconds(200)
            );
            await ProgressBar.ShowAsync(latest, done, error);
        }

        await done;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var services = ProxyApp
            .AddServices(new ServiceCollection(), _settings.Load(parsed))
            .BuildServiceProvider();
        var catalog = services.GetRequiredService<MainCatalog>().Required;
        var console = parsed.InvocationConfiguration;
        using var budget = new Budget(Unhurried, abandoned: cancellation);
        var visit = new Visit(budget)
        {
            Dataset = new Dataset(parsed.GetValue(_defaultGraphs) ?? [], parsed.GetValue(_namedGraphs) ?? []),
        };
        if (await catalog.BuildAsync(visit, parsed.GetValue(_rebuild)) is { } build)
        {
            await FollowAsync(build, console.Error, cancellation);
        }

        var status = await catalog.StatusAsync(visit);
        if (status.Error is { } error)
        {
            await console.Error.WriteLineAsync(error);
            return ExitCodes.Failure;
        }

        await console.Output.WriteLineAsync(StatusDocument.Of(status));
        return ExitCodes.Success;
    }
}
