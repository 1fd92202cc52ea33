using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Portolan.Sources.Redis;

/// <summary>
/// A replica's membership of its group. The first command that fails leaves the replica alone, so that no request waits for
/// a Redis that is away, and the next heartbeat that succeeds joins it again.
/// </summary>
/// <remarks>
/// Budgets and invalidation must outlive a full Redis. So their keys have no expiry, which the volatile policies go by, and
/// their scripts start by deleting something: Redis lets a script that has written go on, whatever its memory.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class RedisLink : IAsyncDisposable
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);

    // Renews this member, and drops those that have been silent for five seconds together with the tickets that they held.
    private const string Heartbeat = """
        local time = redis.call('TIME')
        local now = time[1] + time[2] / 1e6
        redis.call('ZREM', KEYS[1], ARGV[2])
        redis.call('ZADD', KEYS[1], now + 5, ARGV[1])
        redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
        for i = 2, #KEYS do
          for _, ticket in ipairs(redis.call('ZRANGE', KEYS[i], 0, -1)) do
            if not redis.call('ZSCORE', KEYS[1], string.match(ticket, '^%w+')) then redis.call('ZREM', KEYS[i], ticket) end
          end
        end
        return redis.call('ZCARD', KEYS[1])
        """;

    private readonly RedisSettings _settings;
    private readonly ILogger _logger;
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _firstBeat = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly Task<ConnectionMultiplexer> _connection;
    private readonly Task _heart;
    private readonly Lock _gate = new();
    private readonly List<RedisKey> _queues = [];
    private readonly List<Func<IDatabase, Task>> _repairs = [];
    private int _failures;
    private bool _hasBeenFull;

    public RedisLink(RedisSettings settings, TimeProvider clock, ILogger<RedisLink> logger)
    {
        _settings = settings;
        _logger = logger;
        var options = ConfigurationOptions.Parse(settings.Address!);
        options.Password = settings.Password;
        options.AbortOnConnectFail = false;
        options.IncludeDetailInExceptions = false;
        options.ConnectTimeout = (int)(settings.Timeout * 1000);
        options.AsyncTimeout = options.ConnectTimeout;
        options.ConnectRetry = 1;
        options.BacklogPolicy = BacklogPolicy.FailFast;
        options.ReconnectRetryPolicy = new LinearRetry((int)Beat.TotalMilliseconds);
        _connection = ConnectionMultiplexer.ConnectAsync(options);
        _heart = KeepBeatingAsync(clock);
    }

    public bool IsJoined { get; private set; }

    /// <summary>How many replicas there were when Redis last answered.</summary>
    public int Replicas { get; private set; }

    /// <summary>What a replica that is alone divides each budget by.</summary>
    public int Shares => Math.Max(Replicas, _settings.Replicas);

    /// <summary>This replica's name. It takes a new one when it rejoins, which frees whatever it failed to give back.</summary>
    internal string Member { get; private set; } = NewName();

    /// <summary>The braces keep all keys in one slot of a cluster, as scripts need.</summary>
    public RedisKey Key(string name) => $"{{{_settings.Prefix}}}:{name}";

    /// <returns>The command's result, or null if the replica is alone.</returns>
    public async Task<T?> TryAsync<T>(Func<IDatabase, Task<T>> command)
        where T : class
    {
        await _firstBeat.Task;
        return IsJoined ? await InsistAsync(command) : null;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _heart.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await TryAsync(async redis => (object)await redis.SortedSetRemoveAsync(Key("replicas"), Member));
        IsJoined = false;
        await (await _connection).DisposeAsync();
    }

    internal static string NewName() => Guid.NewGuid().ToString("N");

    /// <summary>Runs a write that may be lost. A Redis that is too full for it is not away.</summary>
    internal Task<RedisResult?> TryToCacheAsync(Func<IDatabase, Task<RedisResult>> write) =>
        TryAsync(async redis =>
        {
            try
            {
                return await write(redis);
            }
            catch (RedisServerException refusal)
                when (refusal.Message.Contains("OOM ", StringComparison.Ordinal))
            {
                if (!Interlocked.Exchange(ref _hasBeenFull, true))
                {
                    LogFull();
                }

                return RedisResult.Create(RedisValue.Null);
            }
        });

    /// <summary>Tries a command even while alone. If it fails, the repairs run before the replica next joins.</summary>
    internal async Task<T?> InsistAsync<T>(Func<IDatabase, Task<T>> command)
        where T : class
    {
        try
        {
            return await command((await _connection).GetDatabase());
        }
        catch (Exception failure)
            when (failure
                    is RedisException
                        or TimeoutException
                        or ObjectDisposedException
                        or TaskCanceledException
            )
        {
            lock (_gate)
            {
                if (_failures == 0 || IsJoined)
                {
                    LogAlone(Shares, failure.Message);
                }

                _failures++;
                IsJoined = false;
                return null;
            }
        }
    }

    /// <summary>Names a sorted set of tickets, each of which starts with its holder's <see cref="Member"/>.</summary>
    internal void Sweep(RedisKey queue)
    {
        lock (_gate)
        {
            _queues.Add(queue);
        }
    }

    internal void BeforeRejoining(Func<IDatabase, Task> repair)
    {
        lock (_gate)
        {
            _repairs.Add(repair);
        }
    }

    private async Task KeepBeatingAsync(TimeProvider clock)
    {
        using var timer = new PeriodicTimer(Beat, clock);
        do
        {
            await InsistAsync(BeatAsync);
            _firstBeat.TrySetResult();
        } while (await timer.WaitForNextTickAsync(_closing.Token));
    }

    private async Task<RedisResult> BeatAsync(IDatabase redis)
    {
        int failures;
        RedisKey[] keys;
        Func<IDatabase, Task>[] repairs;
        var former = Member;
        lock (_gate)
        {
            failures = _failures;
            keys = [Key("replicas"), .. _queues];
            repairs = IsJoined || failures == 0 ? [] : [.. _repairs];
            if (!IsJoined)
            {
                Member = NewName();
            }
        }

        var count = await redis.ScriptEvaluateAsync(Heartbeat, keys, [Member, former]);
        await Task.WhenAll(repairs.Select(repair => repair(redis)));
        lock (_gate)
        {
            Replicas = (int)count;
            if (!IsJoined && failures == _failures)
            {
                IsJoined = true;
                LogJoined(Replicas);
            }
        }

        return count;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Redis does not answer. Carrying on alone with 1/{Shares} of each budget. {Cause}"
    )]
    private partial void LogAlone(int shares, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "Redis is full, so replicas share no new answers. Give it more memory, or the policy volatile-lru."
    )]
    private partial void LogFull();

    [LoggerMessage(LogLevel.Information, "Joined Redis as one of {Replicas} replicas.")]
    private partial void LogJoined(int replicas);
}
