using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Portolan.Sources.Caching;

/// <summary>A store in a SQLite file, written behind the requests' backs. While the disk fails, it holds nothing.</summary>
public sealed partial class DiskCacheStore : ICacheStore, IDisposable
{
    private const int MaxPendingBytes = 16 << 20;
    private const int SqliteCorrupt = 11;
    private const int SqliteNotADatabase = 26;
    private static readonly TimeSpan WriteDelay = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(30);

    private readonly string _path;
    private readonly CacheSettings _settings;
    private readonly TimeProvider _clock;
    private readonly ILogger _logger;
    private readonly ITimer _flusher;
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<string, byte[]> _pending = [];
    private CacheDatabase? _database;
    private DateTimeOffset _restingUntil;
    private long _pendingBytes;
    private long _generation;
    private bool _mustClear;

    public DiskCacheStore(CacheSettings settings, TimeProvider clock, ILogger logger)
    {
        (_settings, _clock, _logger) = (settings, clock, logger);
        _path = Path.GetFullPath(
            Path.Combine(settings.Directory ?? Path.Combine(UserCacheFolder(), "portolan"), "neighbours.db")
        );
        _flusher = clock.CreateTimer(
            _ => _ = InTurnAsync(Flush),
            null,
            Timeout.InfiniteTimeSpan,
            Timeout.InfiniteTimeSpan
        );
    }

    public async ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        var read = new CacheRead(new byte[]?[keys.Count], 0);
        await InTurnAsync(
            () =>
            {
                var stored = read.Values;
                Use(database => stored = database.Read(keys));
                read = new CacheRead(
                    [.. keys.Select((key, index) => _pending.GetValueOrDefault(key) ?? stored[index])],
                    _generation
                );
            },
            cancellation
        );
        return read;
    }

    public ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation) =>
        new(
            InTurnAsync(() =>
            {
                if (_pending.Count == 0)
                {
                    _flusher.Change(WriteDelay, Timeout.InfiniteTimeSpan);
                }

                foreach (var (key, value) in generation == _generation ? entries : [])
                {
                    _pending[key] = value;
                    _pendingBytes += (2 * key.Length) + value.Length;
                }

                if (_pendingBytes > MaxPendingBytes)
                {
                    Flush();
                }
            })
        );

    public ValueTask ClearAsync() =>
        new(
            InTurnAsync(() =>
            {
                _generation++;
                _pending.Clear();
                (_pendingBytes, _mustClear, _restingUntil) = (0, true, default);
                Use(_ => { });
            })
        );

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

    private static string UserCacheFolder()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return OperatingSystem.IsWindows()
                ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Caches")
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } folder ? folder
            : home.Length > 0 ? Path.Combine(home, ".cache")
            : Path.GetTempPath();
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
            database.Write(_pending.Select(pair => new CacheEntry(pair.Key, pair.Value)), freshness.Now);
            database.Trim(freshness.Now - freshness.Lifetime, (long)_settings.DiskMegabytes << 20);
        });
        _pending.Clear();
        _pendingBytes = 0;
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
        (_database, _restingUntil) = (null, until);
    }
}
