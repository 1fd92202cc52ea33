using Microsoft.Extensions.Logging;
using Portolan.Graphs;
using Portolan.Sources.Caching;
using Portolan.Sources.Catalog.Keeping;
using Portolan.Sources.Catalog.Reading;

namespace Portolan.Sources.Catalog;

/// <summary>All that the catalogues of one source depend on.</summary>
internal sealed record CatalogContext
{
    private const double DefaultCheckSeconds = 300;

    /// <summary>Names the source and the proxy's own account with it. Other origins never share a catalogue.</summary>
    public required string Origin { get; init; }

    /// <summary>Opens the source for a visit. The function that it is given is to be awaited before each step of work.</summary>
    public required Func<Visit, Func<Task>, Task<IStoreReader>> OpenReaderAsync { get; init; }

    public required ILabelRules Rules { get; init; }

    public required CatalogSettings Settings { get; init; }

    public required CacheSettings Cache { get; init; }

    public required UserActivity Users { get; init; }

    public required TimeProvider Clock { get; init; }

    public required ILogger Logger { get; init; }

    public CatalogMetrics? Metrics { get; init; }

    /// <summary>The folder of all catalogues, or null to keep them in memory.</summary>
    public string? Root { get; init; }

    /// <summary>Null for files, which do not change while the proxy runs.</summary>
    public UpdateWatch? Updates { get; init; }

    /// <summary>Null without replicas.</summary>
    public SharedCatalogs? Shared { get; init; }

    /// <summary>Whether a build takes so little time that the first request waits for it.</summary>
    public bool IsQuickToBuild { get; init; }

    /// <summary>When an update last passed through this process.</summary>
    public DateTimeOffset LastOwnUpdate { get; set; }

    public bool CanChange => Updates is not null;

    public DateTimeOffset Now => Clock.GetUtcNow();

    public TimeSpan CheckPeriod =>
        TimeSpan.FromSeconds(Settings.Check ?? (Cache.Enabled ? Cache.Ttl : DefaultCheckSeconds));

    /// <returns>Null while it is unknown whether another replica has let an update through.</returns>
    public ValueTask<long?> ReadVersionAsync(CancellationToken cancellation) =>
        Updates?.ReadVersionAsync(cancellation) ?? new ValueTask<long?>(0);

    /// <summary>Whether a catalogue is recent and thorough enough for these settings.</summary>
    public bool Accepts(CatalogStamp stamp)
    {
        var isTooOld = CanChange && (Now - stamp.AsOf).TotalSeconds > Settings.MaxAge;
        var isTooThin = stamp.IsBounded && Settings.Mode == CatalogMode.Full;
        return !isTooOld && !isTooThin;
    }

    /// <summary>The time of the last update through any proxy that shares the folder or the Redis.</summary>
    public async Task<DateTimeOffset> LastUpdateAsync(CatalogFolder? folder)
    {
        if (!CanChange)
        {
            return DateTimeOffset.MinValue;
        }

        var onDisk = folder?.LastUpdate ?? DateTimeOffset.MinValue;
        var inRedis = Shared is null ? DateTimeOffset.MinValue : await Shared.LastUpdateAsync();
        return new[] { LastOwnUpdate, onDisk, inRedis }.Max();
    }
}
