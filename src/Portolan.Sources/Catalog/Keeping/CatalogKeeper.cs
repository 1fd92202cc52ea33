using Microsoft.Extensions.Logging;
using Portolan.Graphs;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>A renewal that has been started. Its task never fails.</summary>
internal sealed record RunningRenewal(BuildProgress Progress, Task Done);

/// <summary>Keeps the catalogue of one identity and dataset: loads it, checks it and renews it, in the background.</summary>
internal sealed partial class CatalogKeeper : IAsyncDisposable
{
    // Timers cannot run much longer.
    private static readonly Limits Unhurried = new() { Timeout = TimeSpan.FromDays(40) };
    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRest = TimeSpan.FromHours(1);

    private readonly CatalogContext _context;
    private readonly ILogger _logger;
    private readonly string _key;
    private readonly SemaphoreSlim _builds;
    private readonly Dataset _dataset;
    private readonly string? _credentials;
    private readonly Forwarding _forwarded;
    private readonly CatalogFolder? _folder;
    private readonly CancellationTokenSource _closing = new();
    private readonly Lock _gate = new();
    private Task _check = Task.CompletedTask;
    private DateTimeOffset _nextCheck;
    private DateTimeOffset _restUntil;
    private int _failures;

    /// <param name="first">A visit of the identity and dataset. Its credentials are kept in memory, for checks and renewals.</param>
    /// <param name="builds">Limits how many builds run at a time.</param>
    public CatalogKeeper(CatalogContext context, string key, Visit first, SemaphoreSlim builds)
    {
        _context = context;
        _logger = context.Logger;
        _key = key;
        _builds = builds;
        _dataset = first.Dataset;
        _credentials = first.Credentials;
        _forwarded = first.Forwarded;
        _folder = context.Root is null ? null : new CatalogFolder(context.Root, key);
        Loaded = _folder is { Exists: true } ? Task.Run(() => LoadAsync(_folder)) : Task.CompletedTask;
    }

    /// <summary>Ends when what is on disk has been opened.</summary>
    public Task Loaded { get; }

    public HeldCatalog? Held { get; private set; }

    public RunningRenewal? Renewal { get; private set; }

    public bool IsRenewing => Renewal is { Done.IsCompleted: false };

    public PortolanException? Failure { get; private set; }

    public int Requests { get; private set; }

    public DateTimeOffset LastUsed { get; set; }

    /// <summary>Starts a renewal, unless one is running or the last one ended too recently.</summary>
    public void RenewSoon()
    {
        if (_context.Now >= _restUntil)
        {
            Renew();
        }
    }

    /// <summary>The renewal that is running, which is started if there is none.</summary>
    /// <param name="afresh">Whether to pass over any catalogue that was begun before now.</param>
    public RunningRenewal Renew(bool afresh = false)
    {
        lock (_gate)
        {
            if (!IsRenewing)
            {
                var progress = new BuildProgress();
                var after = afresh ? _context.Now.AddTicks(-1) : NotBefore();
                Renewal = new RunningRenewal(progress, Task.Run(() => RenewAsync(progress, after)));
            }

            return Renewal!;
        }
    }

    /// <summary>The check that is running, which is started if one is due. Its task never fails.</summary>
    public Task CheckIfDue(HeldCatalog held)
    {
        lock (_gate)
        {
            if (held.IsDueForCheck && _check.IsCompleted && _context.Now >= _nextCheck)
            {
                _nextCheck = _context.Now + (_context.CheckPeriod / 4);
                _check = Task.Run(() => CheckAsync(held));
            }

            return _check;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await Task.WhenAll(Loaded, _check, Renewal?.Done ?? Task.CompletedTask);
        Held?.Stored.Dispose();
    }

    /// <summary>A visit that goes past the caches, and so past the catalogue itself.</summary>
    private Visit VisitOn(Budget budget)
    {
        var settings = _context.Settings;
        return new Visit(budget)
        {
            Dataset = _dataset,
            Credentials = _credentials,
            Forwarded = _forwarded,
            Refresh = true,
            QueryTimeout =
                settings.Mode == CatalogMode.Full
                    ? new QueryTimeout(settings.Timeout, "--catalog-timeout")
                    : null,
        };
    }

    /// <summary>A stale catalogue is replaced by a later one, but a damaged one may be replaced by a replica's copy of it.</summary>
    private DateTimeOffset NotBefore() =>
        Held is { IsDamaged: false } held ? held.Stored.Stamp.AsOf : DateTimeOffset.MinValue;

    private async Task LoadAsync(CatalogFolder folder)
    {
        var version = await _context.ReadVersionAsync(CancellationToken.None);
        if (folder.OpenNewest(_context.Rules, DateTimeOffset.MinValue) is { } stored)
        {
            Held = new HeldCatalog(_context, stored, version, folder.LastCheck)
            {
                IsOutdated = stored.Stamp.AsOf <= await _context.LastUpdateAsync(folder),
            };
        }
    }

    private async Task CheckAsync(HeldCatalog held)
    {
        using var budget = new Budget(Unhurried, _context.Clock, _closing.Token);
        var stamp = held.Stored.Stamp;
        try
        {
            var started = _context.Now;
            var reader = await _context.OpenReaderAsync(VisitOn(budget), () => Task.CompletedTask);
            var published = _context.Shared is null ? null : await _context.Shared.FindAsync(_key);
            var hasChanged = await reader.FingerprintAsync(stamp.Fingerprint) != stamp.Fingerprint;
            if (hasChanged || published?.Stamp.AsOf > stamp.AsOf)
            {
                held.IsOutdated = true;
                return;
            }

            held.CheckedAt = started;
            _folder?.MarkCheck(started);
        }
        catch (PortolanException failure)
        {
            DropIfRefused(failure);
        }
        catch (Exception stopped) when (stopped is OperationCanceledException or ObjectDisposedException)
        {
            // The proxy is stopping. If it had not finished starting, its connections are closed before its catalogues.
        }
        finally
        {
            _context.Metrics?.CountRequests(budget.UpstreamRequests);
        }
    }

    private async Task RenewAsync(BuildProgress progress, DateTimeOffset after)
    {
        using var budget = new Budget(Unhurried, _context.Clock, _closing.Token);
        var outcome = "cancelled";
        Requests = 0;
        try
        {
            var pace = new BuildPace(_context, progress, budget.Token);
            await pace.AwaitQuietAsync();
            await _builds.WaitAsync(budget.Token);
            try
            {
                pace.Restart();
                var renewal = new CatalogRenewal(_context, _key, _folder, progress, after, pace);
                await ReplaceAsync(renewal, VisitOn(budget), () =>
                {
                    CountRequests(budget);
                    return pace.YieldAsync();
                });
                outcome = "ok";
            }
            finally
            {
                _builds.Release();
            }
        }
        catch (OperationCanceledException) when (_closing.IsCancellationRequested)
        {
            // The next process goes on from the last checkpoint.
        }
        catch (Exception failure)
        {
            // Nobody may be waiting for this task, so whatever went wrong is kept and logged here.
            outcome = "failed";
            RestAfter(failure);
        }
        finally
        {
            CountRequests(budget);
            _context.Metrics?.RecordBuild(outcome, budget.Elapsed);
        }
    }

    private void CountRequests(Budget build)
    {
        _context.Metrics?.CountRequests(build.UpstreamRequests - Requests);
        Requests = build.UpstreamRequests;
    }

    private void RestAfter(Exception failure)
    {
        var expected = failure as PortolanException;
        Failure = expected
            ?? new PortolanException(Fault.Unavailable, "The catalogue could not be built.", failure);
        DropIfRefused(Failure);
        _failures++;
        var rest = LeastRest * Math.Pow(4, Math.Min(_failures, 10));
        _restUntil = _context.Now + (rest < LongestRest ? rest : LongestRest);
        LogFailure(expected is null ? failure : null, Failure.Message);
    }

    private async Task ReplaceAsync(CatalogRenewal renewal, Visit visit, Func<Task> beforeStep)
    {
        if (Held is { IsDamaged: true, Stored.Path: { } damaged })
        {
            CatalogFolder.Delete(damaged);
        }

        var started = _context.Now;
        var version = await _context.ReadVersionAsync(visit.Budget.Token);
        var stored = await renewal.RunAsync(visit, beforeStep);

        var replaced = Held;
        Held = new HeldCatalog(_context, stored, version, checkedAt: started);
        replaced?.Stored.Dispose();
        _folder?.MarkCheck(started);
        Failure = null;
        _failures = 0;

        // A store that is updated all the time spends at most half of it on builds.
        var elapsed = _context.Now - started;
        _restUntil = _context.Now + elapsed;
        LogReady(
            stored.Manifest.Statistics.Triples,
            stored.Labels?.Count ?? 0,
            visit.Budget.UpstreamRequests,
            elapsed.TotalSeconds
        );
    }

    /// <summary>Credentials that the endpoint no longer takes read nothing from the catalogue either.</summary>
    private void DropIfRefused(PortolanException failure)
    {
        if (failure.UpstreamStatus is not (401 or 403) || Held is not { } held)
        {
            return;
        }

        Held = null;
        held.Stored.Dispose();
        if (held.Stored.Path is { } path)
        {
            CatalogFolder.Delete(path);
        }
    }

    [LoggerMessage(
        LogLevel.Information,
        "The catalogue is ready: {Triples} triples and {Labels} labels, by {Requests} requests in {Seconds:0.0} s."
    )]
    private partial void LogReady(long triples, long labels, int requests, double seconds);

    [LoggerMessage(LogLevel.Warning, "The catalogue was not built, and will be tried again. {Cause}")]
    private partial void LogFailure(Exception? unexpected, string cause);
}
