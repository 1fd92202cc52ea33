using Portolan.Graphs;
using Portolan.Proxy.Routes.Catalog;
using Portolan.Proxy.Routes.Evaluation;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Data.Named;

/// <summary><c>/sources</c>, and below it each source's own <c>sparql</c> and <c>catalog</c>.</summary>
internal sealed class SourcesFeature : IFeature
{
    public void AddServices(IServiceCollection services) =>
        services
            .AddSingleton<SourceRegistry>()
            .AddHostedService(provider => provider.GetRequiredService<SourceRegistry>());

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var registry = routes.ServiceProvider.GetRequiredService<SourceRegistry>();
        routes.MapMethods("/sources", [HttpMethods.Get, HttpMethods.Head], context =>
            ListAsync(context, registry)
        );
        MapForEach("sparql", context =>
            context.RequestServices.GetRequiredService<SparqlGateway>().ServeAsync(context)
        );
        MapForEach("sparql/explain", context =>
            context.RequestServices.GetRequiredService<QueryExplainer>().ServeAsync(context)
        );
        MapForEach("catalog", CatalogFeature.RespondAsync);

        void MapForEach(string route, RequestDelegate serve) =>
            routes.MapMethods($"/sources/{{name}}/{route}", GatewayFeature.Methods, context =>
                ServeAsync(context, registry, serve)
            );
    }

    /// <summary>Names and kinds, but no URL or path: those are the operator's, and may hold a key.</summary>
    private static Task ListAsync(HttpContext context, SourceRegistry registry)
    {
        var root = $"{context.Request.PathBase}/sources";
        var sources = registry.All.Select(source => new
        {
            name = source.Name,
            kind = KindOf(registry.ServicesOf(source.Name)!.GetRequiredService<SourceSettings>()),
            sparql = $"{root}/{source.Name}/sparql",
            catalog = $"{root}/{source.Name}/catalog",
        });
        return context.Response.WriteAsJsonAsync(new { sources }, context.RequestAborted);
    }

    private static string KindOf(SourceSettings source) =>
        source switch
        {
            { Upstreams.Count: > 0 } => "endpoint",
            { Files.Count: > 0 } => "files",
            { LinkedData.Count: > 0 } => "linked-data",
            _ => "sample",
        };

    /// <summary>Serves the request as if the source that it names were the proxy's only one.</summary>
    private static async Task ServeAsync(HttpContext context, SourceRegistry registry, RequestDelegate serve)
    {
        var name = (string)context.Request.RouteValues["name"]!;
        if (name == NamedSource.DefaultName)
        {
            await serve(context);
            return;
        }

        var services = registry.ServicesOf(name) ?? throw Unknown(name, registry);
        var caller = Caller.Of(context);
        var isWritable = services.GetRequiredService<AccessSettings>().AllowUpdates;

        // A browser repeats the main endpoint's password on every route of the proxy.
        context.Features.Set(
            caller with
            {
                UpstreamCredentials = null,
                MayUpdate = caller.MayUpdate && isWritable,
            }
        );
        var mainServices = context.RequestServices;
        context.RequestServices = services;
        try
        {
            await serve(context);
        }
        catch (PortolanException refusal)
            when (refusal.Fault == Fault.Forbidden && caller.MayUpdate && !isWritable)
        {
            throw new PortolanException(
                Fault.Forbidden,
                $"{refusal.Message} Source \"{name}\" also needs --source-setting {name}.allow-updates=true."
            );
        }
        catch (PortolanException failure)
            when (failure.Fault is Fault.Upstream or Fault.Unavailable or Fault.TimedOut)
        {
            throw registry.All.First(source => source.Name == name).Isolated.Blame(failure);
        }
        finally
        {
            context.RequestServices = mainServices;
        }
    }

    private static PortolanException Unknown(string name, SourceRegistry registry) =>
        new(Fault.NotFound, $"There is no source named {TermSyntax.Quote(name)}. /sources lists them.")
        {
            Expected = [.. registry.All.Select(source => source.Name)],
        };
}
