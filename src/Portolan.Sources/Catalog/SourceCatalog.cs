using System.Security.Cryptography;
using System.Text;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Keeping;
using Portolan.Sources.Catalog.Reading;

namespace Portolan.Sources.Catalog;

/// <summary>The catalogues of one source. It decides which one a visit gets, and when a build starts.</summary>
internal sealed class SourceCatalog : ISourceCatalog, IAsyncDisposable
{
    // Part of every key, so that catalogues in an older format are never read.
    private const int FormatVersion = 1;
    private const int BuildsAtOnce = 2;
    private const double ShareOfTimeAwaited = 0.9;

    private static readonly TimeSpan LongestCheckAwaited = TimeSpan.FromSeconds(2);

    private readonly CatalogContext _context;
    private readonly SemaphoreSlim _builds = new(BuildsAtOnce);
    private readonly Dictionary<string, CatalogKeeper> _keepers = [];

    public SourceCatalog(CatalogContext context)
    {
        _context = context;
        context.Metrics?.Observe(Summarize);
        if (context.Updates is { } updates)
        {
            updates.Updated += MarkUpdate;
        }
    }

    /// <summary>Whether the process lives on, as a server does and a verb does not. Only then is a background build of use.</summary>
    public bool IsServing { get; set; }

    private CatalogMode Mode => _context.Settings.Mode;

    /// <summary>An operator who turned caching off gets a catalogue only by asking for one.</summary>
    private bool BuildsAtFirstNeed =>
        IsServing && (Mode == CatalogMode.Full || _context.Cache.Enabled || !_context.CanChange);

    public async ValueTask<CatalogSnapshot?> FindAsync(Visit visit, CatalogUse use)
    {
        if (!MayUseCatalog(visit))
        {
            return null;
        }

        var isAnswering = use == CatalogUse.Answering;
        var mayBuild = isAnswering && BuildsAtFirstNeed;
        if (await KeeperAsync(visit, create: mayBuild) is not { } keeper)
        {
            return null;
        }

        var isFresh = await IsFreshAsync(keeper, visit, awaitCheck: isAnswering);
        if (mayBuild && await NeedsRenewalAsync(keeper, visit))
        {
            keeper.RenewSoon();
            if (_context.IsQuickToBuild && keeper.Renewal is { } renewal)
            {
                await renewal.Progress.AwaitAsync(renewal.Done, visit.Budget.Token);
                isFresh = await IsFreshAsync(keeper, visit, awaitCheck: false);
            }
        }

        if (keeper.Held is not { } held)
        {
            return null;
        }

        var mayServeStale = !isAnswering || held.ServesWhileStale;
        return isFresh || mayServeStale ? held.Stored.Snapshot(isStale: !isFresh) : null;
    }

    public async Task<StoreStatistics> SurveyAsync(Visit visit)
    {
        if (await FindAsync(visit, CatalogUse.Answering) is { } known)
        {
            return known.Statistics;
        }

        if (MayUseCatalog(visit) && BuildsAtFirstNeed && await CountByBuildAsync(visit) is { } built)
        {
            return built;
        }

        var started = _context.Now;
        var reader = await _context.OpenReaderAsync(visit, () => Task.CompletedTask);
        var counted = await reader.CountAsync(QueryJournal.None, share =>
            visit.Budget.Report((int)(100 * share), 100)
        );
        return counted with { AsOf = started };
    }

    /// <summary>The state of the visit's catalogue. Asking builds none, but starts at once a build that was waiting.</summary>
    public async Task<CatalogStatus> StatusAsync(Visit visit)
    {
        if (Mode == CatalogMode.Off || await KeeperAsync(visit, create: false) is not { } keeper)
        {
            return new CatalogStatus(CatalogState.None);
        }

        await IsFreshAsync(keeper, visit, awaitCheck: true);
        keeper.Renewal?.Progress.Ask();
        var isRenewing = keeper.IsRenewing;
        var isStale = await NeedsRenewalAsync(keeper, visit);
        return CatalogStatus.Of(keeper, isRenewing, isStale);
    }

    /// <summary>Starts a build, or joins the one that is running.</summary>
    /// <param name="afresh">Whether to build although the catalogue seems current.</param>
    /// <returns>The build, or null if none is needed.</returns>
    public async Task<RunningRenewal?> BuildAsync(Visit visit, bool afresh)
    {
        if (Mode == CatalogMode.Off)
        {
            throw PortolanException.BadRequest("There is no catalogue to build, because of --catalog off.");
        }

        var keeper = (await KeeperAsync(visit, create: true))!;
        if (!afresh && keeper.Held is { } held)
        {
            await keeper.CheckIfDue(held);
        }

        if (!afresh && !await NeedsRenewalAsync(keeper, visit))
        {
            return null;
        }

        var renewal = keeper.Renew(afresh);
        renewal.Progress.Ask();
        return renewal;
    }

    /// <summary>Checks and renews the visit's catalogue as if it had been needed.</summary>
    public async Task TendAsync(Visit visit)
    {
        var keeper = (await KeeperAsync(visit, create: true))!;
        await IsFreshAsync(keeper, visit, awaitCheck: false);
        if (await NeedsRenewalAsync(keeper, visit))
        {
            keeper.RenewSoon();
            if (keeper.Held is null)
            {
                keeper.Renewal?.Progress.Ask();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_context.Updates is { } updates)
        {
            updates.Updated -= MarkUpdate;
        }

        List<CatalogKeeper> keepers;
        lock (_keepers)
        {
            keepers = [.. _keepers.Values];
            _keepers.Clear();
        }

        foreach (var keeper in keepers)
        {
            await keeper.DisposeAsync();
        }
    }

    private static async Task<StoreStatistics> AwaitStatisticsAsync(CatalogKeeper keeper, Budget budget)
    {
        var (progress, done) = keeper.Renew();
        var patience = (budget.Limits.Timeout * ShareOfTimeAwaited) - budget.Elapsed;
        try
        {
            var outcome = Task.WhenAny(progress.Counted.Task, done);
            await progress.AwaitAsync(
                outcome.WaitAsync(patience > TimeSpan.Zero ? patience : TimeSpan.Zero),
                budget.Token
            );
        }
        catch (TimeoutException)
        {
            var message =
                $"The catalogue is still being built ({progress.Share:P0} done). Try again, or raise timeout.";
            throw new PortolanException(Fault.Unavailable, message) { RetryAfter = TimeSpan.FromSeconds(10) };
        }

        if (progress.Counted.Task.IsCompleted)
        {
            return await progress.Counted.Task;
        }

        if (keeper is { Failure: null, Held: { } copied })
        {
            return copied.Stored.Manifest.Statistics;
        }

        throw keeper.Failure
            ?? new PortolanException(Fault.Unavailable, "The build of the catalogue was stopped.");
    }

    private bool MayUseCatalog(Visit visit) => Mode != CatalogMode.Off && !visit.Refresh;

    /// <returns>Null if no build is due, or if an update overtook it in a store that is small enough to count again.</returns>
    private async Task<StoreStatistics?> CountByBuildAsync(Visit visit)
    {
        var keeper = (await KeeperAsync(visit, create: true))!;
        if (!await NeedsRenewalAsync(keeper, visit))
        {
            return null;
        }

        var counted = await AwaitStatisticsAsync(keeper, visit.Budget);
        var wasOvertaken = counted.AsOf <= await _context.LastUpdateAsync(FolderOf(KeyOf(visit)));
        return wasOvertaken && counted.Triples < _context.Settings.StaleTriples ? null : counted;
    }

    private async ValueTask<bool> NeedsRenewalAsync(CatalogKeeper keeper, Visit visit)
    {
        var version = await _context.ReadVersionAsync(visit.Budget.Token);
        return keeper.Held?.NeedsRenewal(version) ?? true;
    }

    private async ValueTask<bool> IsFreshAsync(CatalogKeeper keeper, Visit visit, bool awaitCheck)
    {
        var version = await _context.ReadVersionAsync(visit.Budget.Token);
        if (keeper.Held is not { } held || held.NeedsRenewal(version))
        {
            return false;
        }

        var check = keeper.CheckIfDue(held);
        if (awaitCheck && held.IsPastCheck)
        {
            await check
                .WaitAsync(LongestCheckAwaited, visit.Budget.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return held.IsFresh(version);
    }

    private string KeyOf(Visit visit)
    {
        var parts = $"{FormatVersion}\n{visit.ContextKey()}\n{_context.Rules.Key}\n{_context.Origin}";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(parts)).AsSpan(0, 16));
    }

    private CatalogFolder? FolderOf(string key) =>
        _context.Root is null ? null : new CatalogFolder(_context.Root, key);

    /// <param name="create">Whether to make one although nothing is in memory or on disk for this visit.</param>
    private async ValueTask<CatalogKeeper?> KeeperAsync(Visit visit, bool create)
    {
        var key = KeyOf(visit);
        CatalogKeeper? keeper;
        lock (_keepers)
        {
            if (!_keepers.TryGetValue(key, out keeper))
            {
                if (!create && FolderOf(key) is not { Exists: true })
                {
                    return null;
                }

                MakeRoom();
                keeper = new CatalogKeeper(_context, key, visit, _builds);
                _keepers[key] = keeper;
            }

            keeper.LastUsed = _context.Now;
        }

        await keeper.Loaded.WaitAsync(visit.Budget.Token);
        return keeper;
    }

    /// <summary>Keepers with no catalogue go first, so that invented credentials or graphs do not push out real ones.</summary>
    private void MakeRoom()
    {
        if (_keepers.Count >= _context.Settings.Count)
        {
            var (key, keeper) = _keepers.MinBy(pair =>
                (pair.Value.Held?.Stored.Manifest.Statistics.Triples > 0, pair.Value.LastUsed)
            );
            _keepers.Remove(key);
            _ = Task.Run(() => keeper.DisposeAsync().AsTask());
        }
    }

    private CatalogSummary Summarize()
    {
        lock (_keepers)
        {
            var held = _keepers.Values.Select(keeper => keeper.Held).OfType<HeldCatalog>().ToList();
            var stale = held.Count(catalog => catalog.IsKnownToBeStale);
            return new CatalogSummary(
                Ready: held.Count - stale,
                Stale: stale,
                Building: _keepers.Values.Count(keeper => keeper.IsRenewing),
                Labels: held.Sum(catalog => catalog.Stored.Labels?.Count ?? 0),
                Age: held.Select(catalog => _context.Now - catalog.Stored.Stamp.AsOf).DefaultIfEmpty().Max()
            );
        }
    }

    private void MarkUpdate()
    {
        _context.LastOwnUpdate = _context.Now;
        if (_context.Root is { } root)
        {
            CatalogFolder.MarkUpdate(root, _context.Now);
        }

        _ = _context.Shared?.MarkUpdateAsync(_context.Now);
    }
}
