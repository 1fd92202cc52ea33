using Portolan.Exploration.Functions;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>The queries that Portolan evaluates, and does not merely pass.</summary>
internal sealed class QueriesFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        services
            .AddSingleton<EndpointFacts>()
            .AddSingleton<QueryEvaluator>()
            .AddSingleton<QueryExplainer>()
            .AddSingleton<QueryMetrics>()
            .AddSingleton<QueryRouter>()
            .AddSingleton<IQueryHandler, QueryAnswerer>();
        var hasEndpoint = services.Settings<SourceSettings>().Upstreams.Count > 0;
        if (hasEndpoint && services.Settings<QuerySettings>().CompleteResults)
        {
            services.AddSingleton<IQueryHandler, ResultCompleter>();
        }
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var explainer = routes.ServiceProvider.GetRequiredService<QueryExplainer>();
        routes.MapMethods("/sparql/explain", GatewayFeature.Methods, explainer.ServeAsync);
    }
}
