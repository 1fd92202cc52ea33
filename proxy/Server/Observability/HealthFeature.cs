using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Server.Observability;

/// <summary><c>/healthz</c>, <c>/readyz</c>, and the pause in which load balancers learn of a shutdown.</summary>
internal sealed class HealthFeature : IFeature
{
    private static readonly string[] Methods = [HttpMethods.Get, HttpMethods.Head];

    public void AddServices(IServiceCollection services) =>
        services.AddSingleton<Readiness>().AddHostedService<ShutdownDelay>();

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var readiness = routes.ServiceProvider.GetRequiredService<Readiness>();
        routes
            .MapMethods("/healthz", Methods, context => AnswerAsync(context.Response, null))
            .AllowAnonymous();
        routes
            .MapMethods("/readyz", Methods, async context =>
                await AnswerAsync(context.Response, await readiness.FindObstacleAsync())
            )
            .AllowAnonymous();
    }

    private static Task AnswerAsync(HttpResponse response, string? obstacle)
    {
        response.Headers.CacheControl = "no-store";
        response.ContentType = "text/plain; charset=utf-8";
        if (obstacle is null)
        {
            return response.WriteAsync("ok\n");
        }

        return Problem.Of(new PortolanException(Fault.Unavailable, obstacle)).WriteAsync(response);
    }

    /// <summary>Every service's <see cref="StoppingAsync"/> ends before the server stops listening.</summary>
    private sealed class ShutdownDelay(HostSettings settings, TimeProvider clock) : IHostedLifecycleService
    {
        // A host can be stopped twice, and must wait only once.
        private Task? _delay;

        public Task StoppingAsync(CancellationToken cancellationToken) =>
            _delay ??= Task.Delay(
                TimeSpan.FromSeconds(settings.ShutdownDelay),
                clock,
                CancellationToken.None
            );

        public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
