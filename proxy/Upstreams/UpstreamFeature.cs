using System.Threading.RateLimiting;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Sources;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Upstreams;

/// <summary>Builds the one pipeline to the endpoint: replicas, then the budget, then credentials and the network.</summary>
internal sealed class UpstreamFeature : IFeature
{
    // A name that can never resolve. Requests to it are answered in this process.
    private static readonly Uri LocalUrl = new("http://portolan.invalid/sparql");

    public void AddServices(IServiceCollection services)
    {
        var budget = services.Settings<UpstreamSettings>();
        services.TryAddKeyedSingleton(ServiceKeys.Upstream, (_, _) =>
            UpstreamLimiter.Create(budget.Rate, budget.Connections, budget.Queue)
        );

        // The pipeline is a service of its own so that it is disposed with the others.
        services.AddKeyedSingleton(ServiceKeys.Upstream, (provider, _) =>
            new HttpMessageInvoker(CreatePipeline(provider))
        );
        services.AddSingleton(provider => new Upstream(
            UrlsOf(provider).FirstOrDefault(LocalUrl),
            provider.GetRequiredKeyedService<HttpMessageInvoker>(ServiceKeys.Upstream)
        ));
    }

    private static Uri[] UrlsOf(IServiceProvider provider) =>
        [.. provider.GetRequiredService<SourceSettings>().Upstreams.Select(url => new Uri(url))];

    private static HttpMessageHandler CreatePipeline(IServiceProvider provider)
    {
        var (urls, settings) = (UrlsOf(provider), provider.GetRequiredService<UpstreamSettings>());
        HttpMessageHandler last =
            urls.Length == 0
                ? new NoEndpoint()
                : new NetworkHandler(settings, provider.GetRequiredService<CredentialSettings>());
        var budgeted = new BudgetHandler(
            provider.GetRequiredKeyedService<RateLimiter>(ServiceKeys.Upstream),
            settings,
            last
        );
        return urls.Length > 1
            ? ActivatorUtilities.CreateInstance<ReplicaHandler>(provider, urls, budgeted)
            : budgeted;
    }
}
