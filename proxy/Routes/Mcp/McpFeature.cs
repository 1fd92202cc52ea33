using ModelContextProtocol.AspNetCore;
using Portolan.Proxy.Routes.Mcp.Tools;
using Portolan.Proxy.Routes.Mcp.Transport;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Mcp;

/// <summary><c>/mcp</c>: the operations as tools of the Model Context Protocol.</summary>
internal sealed class McpFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        services
            .AddSingleton<AgentServer>()
            .AddSingleton<AnswerWriter>()
            .AddSingleton<McpGate>()
            .AddSingleton<RunningCalls>()
            .AddSingleton<Toolbox>();
        services.AddMcpServer().WithHttpTransport(ConfigureTransport);

        // The SDK logs a stack trace for each mistake and cancellation of a client. A tool's own failures are logged as a route's are.
        services.AddLogging(logging => logging.AddFilter(nameof(ModelContextProtocol), LogLevel.Critical));
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var gate = routes.ServiceProvider.GetRequiredService<McpGate>();
        routes
            .MapMcp("/mcp")
            .Add(endpoint =>
            {
                var transport = endpoint.RequestDelegate!;
                endpoint.RequestDelegate = context => gate.ServeAsync(context, transport);
            });
    }

    private static void ConfigureTransport(HttpServerTransportOptions transport)
    {
        // Any replica can then answer any request, and each request is held to its own credentials.
        transport.SessionMode = HttpServerSessionMode.Stateless;
        transport.ConfigureSessionOptions = (context, options, _) =>
        {
            context.RequestServices.GetRequiredService<AgentServer>().Configure(options, Agent.Of(context));
            return Task.CompletedTask;
        };
    }
}
