using System.CommandLine;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Server.Observability;
using Portolan.Proxy.Settings;

namespace Portolan.Proxy.Cli;

/// <summary><c>portolan serve</c>.</summary>
internal sealed partial class ServeCommand : Command
{
    public const string Verb = "serve";

    private readonly SettingOptions _settings;

    public ServeCommand()
        : base(Verb, "Run the proxy. This is what portolan does without a verb.")
    {
        TreatUnmatchedTokensAsErrors = false;
        _settings = new SettingOptions(this, _ => true);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = _settings.Load(parsed);
        await using var app = ProxyApp.Build(settings);
        await app.StartAsync(cancellation);
        if (settings.Get<ObservabilitySettings>().LogFormat == LogFormat.Json)
        {
            var addresses = string.Join(" and ", app.Urls);
            LogListening(app.Logger, addresses);
        }
        else
        {
            await parsed.InvocationConfiguration.Error.WriteLineAsync(Greeting(settings, app.Urls));
        }

        await app.WaitForShutdownAsync(cancellation);
        return ExitCodes.Success;
    }

    [LoggerMessage(LogLevel.Information, "Portolan is listening on {Urls}.")]
    private static partial void LogListening(ILogger log, string urls);

    private static string Greeting(ProxySettings settings, ICollection<string> urls)
    {
        var addresses = string.Join(" and ", urls);
        var reachable = urls.First().Replace("[::]", "127.0.0.1").Replace("0.0.0.0", "127.0.0.1");
        var home = reachable + settings.Get<HostSettings>().PathBase;
        var links = $"""
              Explorer   {home}/
              SPARQL     {home}/sparql
              Reference  {home}/reference/
              MCP        {home}/mcp

            """;
        if (!settings.Get<SourceSettings>().IsSample)
        {
            return $"Portolan is listening on {addresses}.\n\n{links}";
        }

        return $$"""
            Portolan is listening on {{addresses}}, with its sample of programming languages.

            {{links}}
            Try a map of what Lisp influenced:

              curl {{home}}/map -d seed=ex:Lisp --data-urlencode 'expr=ex:influenced{1,3}'

            For your own data, start it with --upstream URL or --data FILE.

            """;
    }
}
