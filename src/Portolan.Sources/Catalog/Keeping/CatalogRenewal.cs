using Microsoft.Extensions.Logging;
using Portolan.Graphs;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>Gets a catalogue of the store as it is now: from another process if one has built it, and else by building it.</summary>
/// <param name="after">A catalogue that was begun before this time is of no use.</param>
internal sealed partial class CatalogRenewal(
    CatalogContext context,
    string key,
    CatalogFolder? folder,
    BuildProgress progress,
    DateTimeOffset after,
    BuildPace pace
)
{
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(250);

    private readonly ILogger _logger = context.Logger;
    private string _fingerprint = "";
    private DateTimeOffset _after = after;

    public async Task<StoredCatalog> RunAsync(Visit visit, Func<Task> beforeStep)
    {
        var cancellation = visit.Budget.Token;
        var started = context.Now;
        var reader = await context.OpenReaderAsync(visit, beforeStep);
        _fingerprint = await reader.FingerprintAsync();

        var stamp = new CatalogStamp(
            started,
            _fingerprint,
            IsBounded: context.Settings.Mode != CatalogMode.Full
        );
        var build = new CatalogBuild(reader, context.Rules, progress, cancellation);
        if (folder is not null)
        {
            try
            {
                return await OnDiskAsync(folder, () => BuildAsync(folder, build, stamp), cancellation);
            }
            catch (Exception failure) when (failure is not (PortolanException or OperationCanceledException))
            {
                // A full disk throws IOException, but the damaged index of an interrupted build makes Lucene throw anything.
                LogDiskFailure(failure.Message);
                CatalogFolder.Delete(folder.Building);
            }
        }

        return await build.InMemoryAsync(stamp, context.CanChange ? context.Settings.Labels : long.MaxValue);
    }

    private bool IsCurrent(CatalogStamp stamp) =>
        stamp.AsOf > _after && stamp.Fingerprint == _fingerprint && context.Accepts(stamp);

    private async Task<StoredCatalog> BuildAsync(CatalogFolder disk, CatalogBuild build, CatalogStamp stamp)
    {
        pace.Restart();
        CatalogFolder.Prune(context.Root!, context.Settings.Count);
        return await build.OnDiskAsync(disk, stamp, interrupted =>
            IsCurrent(interrupted) && interrupted.IsBounded == stamp.IsBounded
        );
    }

    private async Task<StoredCatalog> OnDiskAsync(
        CatalogFolder disk,
        Func<Task<StoredCatalog>> build,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            if (await TryInTurnAsync(disk, build, cancellation) is { } stored)
            {
                return stored;
            }

            await Task.Delay(Retry, context.Clock, cancellation);
        }
    }

    /// <returns>Null while another process is building.</returns>
    private async Task<StoredCatalog?> TryInTurnAsync(
        CatalogFolder disk,
        Func<Task<StoredCatalog>> build,
        CancellationToken cancellation
    )
    {
        using var held = disk.TryLock();
        if (held is null)
        {
            return null;
        }

        if (await context.LastUpdateAsync(disk) is var updated && updated > _after)
        {
            _after = updated;
        }

        if (OpenCurrent(disk) is { } onDisk)
        {
            return onDisk;
        }

        if (context.Shared is not { } shared)
        {
            return await build();
        }

        // The lease comes first: its last holder published before letting it go.
        await using var lease = await shared.TryLeaseAsync(key);
        if (await CopyAsync(shared, disk, cancellation) is { } copied)
        {
            return copied;
        }

        if (lease is null)
        {
            return null;
        }

        var built = await build();
        await PublishAsync(shared, built, cancellation);
        return built;
    }

    private StoredCatalog? OpenCurrent(CatalogFolder disk)
    {
        var stored = disk.OpenNewest(context.Rules, _after);
        if (stored is null || IsCurrent(stored.Stamp))
        {
            return stored;
        }

        stored.Dispose();
        return null;
    }

    private async Task<StoredCatalog?> CopyAsync(
        SharedCatalogs shared,
        CatalogFolder disk,
        CancellationToken cancellation
    )
    {
        if (await shared.FindAsync(key) is not { } published || !IsCurrent(published.Stamp))
        {
            return null;
        }

        if (!await shared.CopyAsync(key, published, disk.Building, cancellation))
        {
            return null;
        }

        return StoredCatalog.Open(disk.Finish(published.Stamp.AsOf), context.Rules);
    }

    private async Task PublishAsync(
        SharedCatalogs shared,
        StoredCatalog built,
        CancellationToken cancellation
    )
    {
        try
        {
            if (!await shared.PublishAsync(key, built.Path!, built.Stamp, cancellation))
            {
                LogNotShared("It is larger than --catalog-share, or Redis did not take it.");
            }
        }
        catch (Exception failure) when (CatalogFolder.IsDiskFailure(failure))
        {
            LogNotShared(failure.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The catalogue cannot be kept on disk, and is built in memory: {Cause}")]
    private partial void LogDiskFailure(string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "Other replicas cannot copy the catalogue, and will build their own. {Cause}"
    )]
    private partial void LogNotShared(string cause);
}
