using System.Security.Cryptography;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Access;
using Portolan.Proxy.Gateway;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Operations;

namespace Portolan.Proxy.Trails;

/// <summary>Trails: endpoints that remember the top nodes of their answers, and connect them.</summary>
internal sealed class TrailsFeature : IFeature
{
    private const int LongestQuery = 500;

    public void AddServices(IServiceCollection services) =>
        services.AddSingleton<ITrailStore, MemoryTrailStore>();

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var services = routes.ServiceProvider;
        var (store, settings) = (
            services.GetRequiredService<ITrailStore>(),
            services.GetRequiredService<TrailSettings>()
        );
        var associations = new TrailAssociations(
            services.GetRequiredService<OperationCatalog>().Find("associations")!
        );

        routes.MapPost("/trails", context => CreateAsync(context, store));
        routes.MapGet("/trails/{id}", async context =>
        {
            var steps = (await OpenAsync(context, store)).Steps.Select(step => new
            {
                step.Time,
                step.Query,
                step.Nodes,
            });
            await context.Response.WriteAsJsonAsync(
                new
                {
                    id = IdOf(context),
                    endpoint = EndpointOf(context, IdOf(context)),
                    steps,
                }
            );
        });
        routes.MapDelete("/trails/{id}", async context =>
        {
            await OpenAsync(context, store);
            await store.DeleteAsync(IdOf(context));
            context.Response.StatusCode = StatusCodes.Status204NoContent;
        });
        routes.MapMethods("/trails/{id}/sparql", GatewayFeature.Methods, async context =>
        {
            await OpenAsync(context, store);
            await services
                .GetRequiredService<SparqlGateway>()
                .ServeAsync(context, async (request, reply) =>
                {
                    if (reply.Status == StatusCodes.Status200OK)
                    {
                        var query = string.Concat(request.Text.EnumerateRunes().Take(LongestQuery));
                        var now = services.GetRequiredService<TimeProvider>().GetUtcNow();
                        await store.AppendAsync(
                            IdOf(context),
                            new TrailStep(
                                now,
                                query,
                                request.Dataset,
                                TopNodes.Of(request, reply, settings.Nodes)
                            )
                        );
                    }
                });
        });
        routes.MapMethods("/trails/{id}/associations", GatewayFeature.Methods, async context =>
        {
            var given = await RequestParameters.ReadAsync(context.Request, associations);
            var implied = TrailAssociations
                .ArgumentsOf(await OpenAsync(context, store))
                .Where(pair => !given.Exists(own => own.Key == pair.Key));
            await services
                .GetRequiredService<OperationRunner>()
                .RespondAsync(context, associations, [.. given, .. implied]);
        });
    }

    private static string IdOf(HttpContext context) => (string)context.Request.RouteValues["id"]!;

    private static string EndpointOf(HttpContext context, string id) =>
        $"{context.Request.Scheme}://{context.Request.Host}{context.Request.PathBase}/trails/{id}/sparql";

    private static async Task CreateAsync(HttpContext context, ITrailStore store)
    {
        var id = RandomNumberGenerator.GetHexString(32, lowercase: true);
        if (!await store.CreateAsync(id, Caller.Of(context).Identity))
        {
            throw new PortolanException(
                Fault.Unavailable,
                "There is no room for another trail (--max-trails, --trail-memory)."
            );
        }

        context.Response.StatusCode = StatusCodes.Status201Created;
        context.Response.Headers.Location = $"{context.Request.PathBase}/trails/{id}";
        await context.Response.WriteAsJsonAsync(new { id, endpoint = EndpointOf(context, id) });
    }

    /// <summary>To other credentials, a trail looks like one that does not exist.</summary>
    private static async Task<Trail> OpenAsync(HttpContext context, ITrailStore store) =>
        await store.ReadAsync(IdOf(context)) is { } trail && trail.Owner == Caller.Of(context).Identity
            ? trail
            : throw new PortolanException(
                Fault.NotFound,
                "There is no such trail. It may have expired: POST /trails opens another."
            );
}
