using System.CommandLine;
using Portolan.Graphs;
using Portolan.Proxy.Cli;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Transport;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Cli.Check;

/// <summary><c>portolan check</c>, which diagnoses an endpoint without writing to it.</summary>
internal sealed class CheckCommand : Command, IVerb
{
    private const double LongestTimeout = 3600;

    private readonly Option<string> _format = new("--format")
    {
        Description = "text for people, or json for programs.",
        DefaultValueFactory = _ => "text",
    };

    private readonly Option<double> _timeout = new("--timeout")
    {
        Description = "Seconds that the whole check may take. Each query gets a quarter of them.",
        HelpName = "N",
        DefaultValueFactory = _ => 20,
    };

    private readonly Option<bool> _strict = new("--strict")
    {
        Description = "Exit with 1 after a warning too, or if something could not be found out.",
    };

    private readonly SettingOptions _settings;

    public CheckCommand()
        : base(
            "check",
            "Diagnose an endpoint with a few read-only queries, and print the flags to serve it with."
        )
    {
        _format.AcceptOnlyFromAmong("text", "json");
        Add(_format);
        Add(_timeout);
        Add(_strict);
        _settings = new SettingOptions(this, setting =>
            setting.Owner == typeof(CredentialSettings) || setting.Name is "upstream" or "user-agent"
        );
        TreatUnmatchedTokensAsErrors = false;
        SetAction(RunAsync);
    }

    private static void RequireUsable(SourceSettings source, double timeout)
    {
        List<string> faults = [];
        if (source.Upstreams.Count == 0)
        {
            faults.Add("check needs --upstream, the URL of a SPARQL endpoint.");
        }

        if (timeout is not (> 0 and <= LongestTimeout))
        {
            faults.Add($"--timeout is a number of seconds above 0 and up to {LongestTimeout}.");
        }

        if (faults.Count > 0)
        {
            throw new SettingsException(faults);
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = _settings.Load(parsed);
        var source = settings.Get<SourceSettings>();
        var timeout = parsed.GetValue(_timeout);
        RequireUsable(source, timeout);

        await using var services = ProxyApp
            .AddServices(new ServiceCollection(), settings)
            .BuildServiceProvider();
        using var budget = new Budget(
            new Limits { Timeout = TimeSpan.FromSeconds(timeout) },
            abandoned: cancellation
        );
        using var check = new EndpointCheck(services.GetRequiredService<Upstream>(), settings, budget);
        var findings = await check.RunAsync();

        var flags = ServeFlags.Of(source.Upstreams, TypedFlags(parsed), findings);
        var report = new CheckReport(findings, flags, budget.UpstreamRequests, budget.Elapsed);
        var text = parsed.GetValue(_format) == "json" ? report.ToJson() : report.ToText();
        await parsed.InvocationConfiguration.Output.WriteLineAsync(text);

        var hasPassed = parsed.GetValue(_strict) ? report.IsFlawless : report.IsUsable;
        return hasPassed ? ExitCodes.Success : ExitCodes.Failure;
    }

    /// <summary>The settings on the command line, which the server will need too. No secret can be among them.</summary>
    private IEnumerable<Flag> TypedFlags(ParseResult parsed)
    {
        var settings = Options.Except([_format, _timeout, _strict]).ToList();
        foreach (var (name, values) in Cli.Options.Given(parsed, settings))
        {
            var isSwitch = settings.Exists(option => option is Option<bool> && option.Name == $"--{name}");
            foreach (var value in values)
            {
                yield return new Flag(name, isSwitch && value == "true" ? null : value);
            }
        }
    }
}
