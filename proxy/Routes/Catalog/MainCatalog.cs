using System.Diagnostics.Metrics;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Observability;
using Portolan.Proxy.Transport;
using Portolan.Sources.Caching;
using Portolan.Sources.Catalog;
using Portolan.Sources.Catalog.Keeping;
using Portolan.Sources.Catalog.Reading;
using Portolan.Sources.Endpoints;
using Portolan.Sources.Redis;

namespace Portolan.Proxy.Routes.Catalog;

/// <summary>The catalogues of the proxy's source, opened when they are first asked for. Linked Data has none.</summary>
internal sealed class MainCatalog : ISourceCatalog, IAsyncDisposable, IDisposable
{
    // Files with no more triples are catalogued in memory, while the first request that needs it waits.
    private const int MostTriplesOfSmallFiles = 200_000;

    private readonly IServiceProvider _services;
    private readonly Lazy<SourceCatalog?> _catalog;

    public MainCatalog(IServiceProvider services)
    {
        _services = services;
        _catalog = new(() => Describe() is { } context ? new SourceCatalog(context) : null);
    }

    /// <summary>Null for Linked Data.</summary>
    public SourceCatalog? Source => _catalog.Value;

    /// <exception cref="PortolanException">The source is Linked Data.</exception>
    public SourceCatalog Required =>
        Source
        ?? throw new PortolanException(
            Fault.Inexact,
            "Linked Data can only be followed from a node. It has no catalogue and no overview."
        );

    public ValueTask<CatalogSnapshot?> FindAsync(Visit visit, CatalogUse use) =>
        Source?.FindAsync(visit, use) ?? default;

    public Task<StoreStatistics> SurveyAsync(Visit visit) => Required.SurveyAsync(visit);

    public ValueTask DisposeAsync() =>
        _catalog is { IsValueCreated: true, Value: { } catalog } ? catalog.DisposeAsync() : default;

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Names files by their place, size and time, so that a changed file gets another catalogue.</summary>
    private static string OriginOf(IEnumerable<string> files) =>
        string.Join(
            '\n',
            files
                .Select(path => new FileInfo(path))
                .Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
        );

    private T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    private CatalogContext? Describe()
    {
        var source = Get<SourceSettings>();
        if (source.LinkedData.Count > 0)
        {
            return null;
        }

        var settings = Get<CatalogSettings>();
        var logger = Get<ILogger<SourceCatalog>>();
        var cache = Get<CacheSettings>();
        var rules = new LabelRules(Get<IGraphSource>(), Get<ExplorationSettings>());
        var root = cache.DiskMegabytes > 0 ? Path.Combine(cache.Folder, "catalog") : null;
        var context = new CatalogContext
        {
            Origin = string.Join(' ', [.. source.Upstreams, Get<CredentialSettings>().Fingerprint()]),
            OpenReaderAsync = (visit, pause) =>
                EndpointReader.OpenAsync(Get<EndpointClient>(), visit, rules, settings, pause, logger),
            Rules = rules,
            Settings = settings,
            Cache = cache,
            Users = Get<UserActivity>(),
            Clock = Get<TimeProvider>(),
            Logger = logger,
            Metrics = new CatalogMetrics(Get<IMeterFactory>().Create(ProxyMetrics.Name), source.Name),
            Root = root,
        };
        if (Get<LocalGraph>().Graph is not { } graph)
        {
            var shared = _services.GetService<RedisLink>() is { } link
                ? new SharedCatalogs(link, settings, context.Clock)
                : null;
            return context with { Updates = Get<UpdateWatch>(), Shared = shared };
        }

        var isSmall =
            graph.Default.Match(IGraphSource.Unbound, IGraphSource.Unbound, IGraphSource.Unbound).Count
            <= MostTriplesOfSmallFiles;
        var arePlainFiles = source.Files.All(File.Exists);
        return context with
        {
            Origin = arePlainFiles ? OriginOf(source.Files) : "",
            OpenReaderAsync = (visit, pause) =>
                Task.FromResult<IStoreReader>(new FileReader(graph, visit, rules, settings, pause)),
            Root = isSmall || !arePlainFiles ? null : root,
            IsQuickToBuild = isSmall,
        };
    }
}
