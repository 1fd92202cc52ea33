using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Portolan.Sources.Caching;

/// <summary>A store in a SQLite file, written a little after the requests. While the disk fails, it holds nothing.</summary>
/// <remarks>Several processes may share the file. When one clears it, the others drop what they have yet to write.</remarks>
public sealed partial class DiskCacheStore : ICacheStore, IDisposable
{
    private const int MaxPendingBytes = 32 << 20;
    private const int SqliteCorrupt = 11;
    private const int SqliteNotADatabase = 26;
    private static readonly TimeSpan WriteDelay = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(30);

    private readonly string _path;
    private readonly CacheSettings _settings;
    private readonly TimeProvider _clock;
    private readonly ILogger _logger;
    private readonly ClearMark _mark;
    private readonly ITimer _flusher;
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<string, byte[]> _pending = [];
    private CacheDatabase? _database;
    private DateTimeOffset _restingUntil;
    private long _pendingBytes;
    private long _pendingGeneration;
    private bool _mustClear;

    public DiskCacheStore(CacheSettings settings, TimeProvider clock, ILogger logger)
    {
        _settings = settings;
        _clock = clock;
        _logger = logger;
        _path = Path.Combine(settings.Folder, "neighbours.db");
        _mark = new ClearMark(_path + ".cleared");
        _flusher = clock.CreateTimer(
            _ => _ = InTurnAsync(Flush),
            null,
            Timeout.InfiniteTimeSpan,
            Timeout.InfiniteTimeSpan
        );
    }

    public async ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        if (keys.Count == 0)
        {
            return new([], _mark.ReadGeneration());
        }

        var read = default(CacheRead);
        await InTurnAsync(() => read = Read(keys), cancellation);
        return read;
    }

    public ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation) =>
        new(InTurnAsync(() => Write(entries, generation)));

    public ValueTask ClearAsync() => new(InTurnAsync(Clear));

    public void Dispose()
    {
        _flusher.Dispose();
        InTurnAsync(() =>
            {
                Flush();
                Close(until: DateTimeOffset.MaxValue);
            })
            .GetAwaiter()
            .GetResult();
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The disk cache {Path} cannot be used for now, which costs speed only: {Cause}"
    )]
    private static partial void LogFailure(ILogger logger, string path, string cause);

    private async Task InTurnAsync(Action work, CancellationToken cancellation = default)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            work();
        }
        finally
        {
            _turn.Release();
        }
    }

    private void Flush()
    {
        if (_pending.Count == 0)
        {
            return;
        }

        var freshness = Freshness.At(_clock, _settings);
        Use(database =>
        {
            var entries = _pending.Select(pair => new CacheEntry(pair.Key, pair.Value));
            database.Write(entries, freshness.Now, onlyIf: () =>
                _mark.ReadGeneration() == _pendingGeneration
            );
            database.Trim(freshness.Now - freshness.Lifetime, (long)_settings.DiskMegabytes << 20);
        });
        DropPending();
    }

    private void DropPending()
    {
        _pending.Clear();
        _pendingBytes = 0;
    }

    /// <summary>The present generation. What waits to be written from an earlier one is dropped.</summary>
    private long CatchUp()
    {
        var generation = _mark.ReadGeneration();
        if (generation != _pendingGeneration)
        {
            DropPending();
            _pendingGeneration = generation;
        }

        return generation;
    }

    private CacheRead Read(IReadOnlyList<string> keys)
    {
        var generation = CatchUp();
        var stored = new byte[]?[keys.Count];
        Use(database => stored = database.Read(keys));
        return new(
            [.. keys.Select((key, index) => _pending.GetValueOrDefault(key) ?? stored[index])],
            generation
        );
    }

    private void Write(IReadOnlyList<CacheEntry> entries, long generation)
    {
        if (generation != CatchUp())
        {
            return;
        }

        if (_pending.Count == 0)
        {
            _flusher.Change(WriteDelay, Timeout.InfiniteTimeSpan);
        }

        foreach (var (key, value) in entries)
        {
            _pending[key] = value;
            _pendingBytes += (2 * key.Length) + value.Length;
        }

        if (_pendingBytes > MaxPendingBytes)
        {
            Flush();
        }
    }

    private void Clear()
    {
        // The first change stops other processes' writes. The second makes them forget the rows that they read meanwhile.
        _mark.Change();
        _mustClear = true;
        _restingUntil = default;
        Use(_ => { });
        _mark.Change();
        CatchUp();
    }

    private void Use(Action<CacheDatabase> work)
    {
        if (_clock.GetUtcNow() < _restingUntil)
        {
            return;
        }

        try
        {
            _database ??= new CacheDatabase(_path);
            if (_mustClear)
            {
                _database.Clear();
                _mustClear = false;
            }

            work(_database);
        }
        catch (Exception failure)
            when (failure is SqliteException or IOException or UnauthorizedAccessException)
        {
            LogFailure(_logger, _path, failure.Message);
            Close(until: _clock.GetUtcNow() + RestAfterFailure);

            // A file that could not be cleared must not be there to answer after a restart.
            if (
                _mustClear
                || failure is SqliteException { SqliteErrorCode: SqliteCorrupt or SqliteNotADatabase }
            )
            {
                StartOver();
            }
        }
    }

    private void StartOver()
    {
        try
        {
            CacheDatabase.Delete(_path);
            _restingUntil = default;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            LogFailure(_logger, _path, failure.Message);
        }
    }

    private void Close(DateTimeOffset until)
    {
        _database?.Dispose();
        _database = null;
        _restingUntil = until;
    }
}
