using System.CommandLine;
using ModelContextProtocol.Server;
using Portolan.Proxy.Cli;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Mcp.Transport;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Mcp;

/// <summary><c>portolan mcp</c>: the tools over standard input and output, with no port.</summary>
internal sealed class McpCommand : Command, IVerb
{
    private readonly SettingOptions _settings;

    public McpCommand()
        : base("mcp", "Offer the operations as tools to an MCP client, over standard input and output.")
    {
        TreatUnmatchedTokensAsErrors = false;
        _settings = new SettingOptions(this, setting =>
            setting.Owner == typeof(SourceSettings) || setting.Owner == typeof(McpSettings)
        );
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        // Standard output is the protocol's alone, whatever a library may print.
        Console.SetOut(Console.Error);

        var builder = Host.CreateEmptyApplicationBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        ProxyApp.AddServices(builder.Services, _settings.Load(parsed));
        using var host = builder.Build();
        await host.StartAsync(cancellation);
        try
        {
            await ServeAsync(host.Services);
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }

        return ExitCodes.Success;
    }

    /// <summary>Ends when the client closes standard input, or at a signal.</summary>
    private static async Task ServeAsync(IServiceProvider services)
    {
        var options = new McpServerOptions();
        services.GetRequiredService<AgentServer>().Configure(options, Agent.Local);

        var logs = services.GetRequiredService<ILoggerFactory>();
        var patience = TimeSpan.FromSeconds(services.GetRequiredService<HostSettings>().ShutdownTimeout);
        var input = new StandardInput(patience).Open(options);
        await using var transport = new StreamServerTransport(
            input,
            Console.OpenStandardOutput(),
            loggerFactory: logs
        );
        await using var server = McpServer.Create(transport, options, logs, services);
        await server.RunAsync(services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
    }
}
