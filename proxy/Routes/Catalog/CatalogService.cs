using Portolan.Graphs;
using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Routes.Catalog;

/// <summary>Lets a server build in the background. Under <c>--catalog full</c> it builds from start-up, and keeps that current.</summary>
internal sealed class CatalogService(MainCatalog catalog, CatalogSettings settings, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(1);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        if (catalog.Source is not { } source)
        {
            return;
        }

        source.IsServing = true;
        if (settings.Mode == CatalogMode.Full)
        {
            // So that the first request for the state finds the build under way.
            using var budget = new Budget(abandoned: cancellationToken);
            await source.TendAsync(new Visit(budget));
            await base.StartAsync(cancellationToken);
        }
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await catalog.DisposeAsync();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Round, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            using var budget = new Budget(abandoned: stoppingToken);
            await catalog.Required.TendAsync(new Visit(budget));
        }
    }
}
