using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Operations;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Routes.Catalog;

/// <summary>The catalogue, with the routes <c>/catalog</c> and <c>/.well-known/void</c>.</summary>
internal sealed class CatalogFeature : IFeature
{
    private static readonly string[] Reading = [HttpMethods.Get, HttpMethods.Head];

    public void AddServices(IServiceCollection services)
    {
        services.AddSingleton<UserActivity>().AddSingleton<MainCatalog>().AddHostedService<CatalogService>();
        services.AddSingleton<ISourceCatalog>(provider => provider.GetRequiredService<MainCatalog>());
        if (services.Settings<CatalogSettings>().Mode != CatalogMode.Off)
        {
            services.AddSingleton<IStartupFilter, ActivityFilter>();
        }
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var runner = routes.ServiceProvider.GetRequiredService<OperationRunner>();
        var overview = routes.ServiceProvider.GetRequiredService<OperationCatalog>().Find("overview")!;
        routes.MapMethods("/catalog", [.. Reading, HttpMethods.Post], RespondAsync);
        routes.MapMethods("/.well-known/void", Reading, async context =>
        {
            var given = await RequestParameters.ReadAsync(context.Request, overview);
            if (!given.Exists(parameter => parameter.Key == "top"))
            {
                given.Add(new("top", "0"));
            }

            await runner.RespondAsync(context, overview, given);
        });
    }

    /// <summary>Serves <c>/catalog</c> for the source whose services the request has.</summary>
    public static async Task RespondAsync(HttpContext context)
    {
        var catalog = context.RequestServices.GetRequiredService<MainCatalog>();
        using var budget = new Budget(abandoned: context.RequestAborted);
        var visit = await VisitOfAsync(context, budget);
        if (HttpMethods.IsPost(context.Request.Method))
        {
            if (!Caller.Of(context).MayUpdate)
            {
                throw new PortolanException(
                    Fault.Forbidden,
                    "Rebuilding the catalogue needs --allow-updates, and a client with the right to update."
                );
            }

            await catalog.Required.BuildAsync(visit, afresh: true);
            context.Response.StatusCode = StatusCodes.Status202Accepted;
        }

        var status = catalog.Source is { } source
            ? await source.StatusAsync(visit)
            : new CatalogStatus(CatalogState.None);
        context.Response.ContentType = "application/json";
        context.Response.Headers.CacheControl = "no-store";
        await context.Response.WriteAsync(StatusDocument.Of(status), context.RequestAborted);
    }

    /// <summary>The identity and dataset that an operation would have. It takes no place in the queue of explorations.</summary>
    private static async Task<Visit> VisitOfAsync(HttpContext context, Budget budget)
    {
        var services = context.RequestServices;
        var gateway = services.GetRequiredService<GatewaySettings>();
        var overview = services.GetRequiredService<OperationCatalog>().Find("overview")!;
        var hasBody = context.Request.ContentType is not null;
        var given = hasBody
            ? await RequestParameters.ReadAsync(context.Request, overview)
            :
            [
                .. context.Request.Query.SelectMany(pair =>
                    pair.Value.Select(value => KeyValuePair.Create(pair.Key, value ?? ""))
                ),
            ];
        var values = given.ToLookup(parameter => parameter.Key, parameter => parameter.Value);
        string[] known = [CommonParameters.DefaultGraph.Name, CommonParameters.NamedGraph.Name];
        var others = given.FindAll(parameter => !known.Contains(parameter.Key));
        if (others.Find(parameter => !SelectsData(gateway, parameter.Key)) is { Key: { } unknown })
        {
            var message =
                $"catalog has no parameter {TermSyntax.Quote(unknown)}. It takes: {string.Join(", ", known)}.";
            throw new PortolanException(Fault.BadRequest, message) { Parameter = unknown, Expected = known };
        }

        return new Visit(budget)
        {
            Dataset = new Dataset([.. values[known[0]]], [.. values[known[1]]]),
            Credentials = Caller.Of(context).UpstreamCredentials,
            Forwarded = new Forwarding(gateway.ForwardedHeadersOf(context.Request), others),
        };
    }

    private static bool SelectsData(GatewaySettings gateway, string name) =>
        EngineParameters.RoleOf(name) == ParameterRole.SelectsData
        || gateway.ForwardedParameters.Contains(name);
}
