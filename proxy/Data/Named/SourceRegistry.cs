using Portolan.Graphs;
using Portolan.Proxy.Routes.Operations;

namespace Portolan.Proxy.Data.Named;

/// <summary>Every source that a request may name, with its services. It starts and stops those of the named ones.</summary>
internal sealed class SourceRegistry : IHostedService, IAsyncDisposable, IDisposable
{
    private readonly IServiceProvider _main;
    private readonly Dictionary<string, ServiceProvider> _named;
    private readonly Stack<IHostedService> _started = [];

    public SourceRegistry(NamedSourceSettings settings, IServiceProvider main)
    {
        _main = main;
        _named = settings.Loaded.ToDictionary(
            source => source.Key,
            source => SourceServices.Build(source.Value, main)
        );
        string[] names = [NamedSource.DefaultName, .. _named.Keys.Order(StringComparer.Ordinal)];
        All = [.. names.Select(name => new NamedSource(name, LazySource.Of(ServicesOf(name)!)))];
    }

    /// <summary>The main source, then the others by name.</summary>
    public IReadOnlyList<NamedSource> All { get; }

    /// <returns>Null if no source has the name.</returns>
    public IServiceProvider? ServicesOf(string name) =>
        name == NamedSource.DefaultName ? _main : _named.GetValueOrDefault(name);

    /// <summary>Reads the files of these sources, which makes their prefixes known. The main source's prefixes win.</summary>
    public void LoadFiles(IEnumerable<string> names)
    {
        foreach (var name in names.Prepend(NamedSource.DefaultName))
        {
            _ = ServicesOf(name)?.GetRequiredService<LocalGraph>().Graph;
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        // Of two files that declare one prefix, the first to be read keeps it.
        await _main.GetRequiredService<LocalGraph>().StartAsync(cancellationToken);
        foreach (var service in _named.Values.SelectMany(services => services.GetServices<IHostedService>()))
        {
            await service.StartAsync(cancellationToken);
            _started.Push(service);
        }
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        while (_started.TryPop(out var service))
        {
            await service.StopAsync(cancellationToken);
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var services in _named.Values)
        {
            await services.DisposeAsync();
        }
    }

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();
}
