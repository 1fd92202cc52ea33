using System.IO.Compression;
using System.Text.Json;
using Portolan.Sources.Redis;
using StackExchange.Redis;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>A catalogue that a replica has put in Redis, as a zip file in chunks.</summary>
internal sealed record PublishedCatalog(CatalogStamp Stamp, int Chunks);

/// <summary>Lets one replica build a catalogue, and the others copy it. While Redis is away, each replica is on its own.</summary>
internal sealed class SharedCatalogs(RedisLink link, CatalogSettings settings, TimeProvider clock)
{
    private const int ChunkBytes = 512 << 10;

    // Takes the lease, or renews it for its holder. Both scripts delete first, for a full Redis, as RedisLink describes.
    private const string Hold = """
        local holder = redis.call('GET', KEYS[1])
        if holder and holder ~= ARGV[1] then return 0 end
        redis.call('DEL', KEYS[1])
        redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
        return 1
        """;

    private const string Mark = "redis.call('DEL', KEYS[1]) redis.call('SET', KEYS[1], ARGV[1]) return 0";

    private const string Write = "redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2]) return 1";

    private const string Release =
        "if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end return 0";

    private static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(10);

    private TimeSpan Lifetime => TimeSpan.FromSeconds(settings.MaxAge);

    public Task MarkUpdateAsync(DateTimeOffset now) =>
        link.TryAsync(redis => redis.ScriptEvaluateAsync(Mark, [KeyOf("updated")], [now.UtcTicks]));

    public async Task<DateTimeOffset> LastUpdateAsync() =>
        (await ReadAsync("updated")).TryParse(out long ticks)
            ? new(ticks, TimeSpan.Zero)
            : DateTimeOffset.MinValue;

    /// <summary>The right to build, which is renewed until it is disposed.</summary>
    /// <returns>Null if another replica has it.</returns>
    public async Task<IAsyncDisposable?> TryLeaseAsync(string key)
    {
        var holder = RedisLink.NewName();
        if ((int?)await RunAsync(Hold, key, holder) == 0)
        {
            return null;
        }

        var renewal = clock.CreateTimer(
            _ => _ = RunAsync(Hold, key, holder),
            null,
            LeaseTime / 4,
            LeaseTime / 4
        );
        return new Lease(renewal, () => RunAsync(Release, key, holder));
    }

    public async Task<PublishedCatalog?> FindAsync(string key) =>
        (string?)await ReadAsync(key) is { } json ? JsonSerializer.Deserialize<PublishedCatalog>(json) : null;

    /// <returns>Whether other replicas can now copy it.</returns>
    public async Task<bool> PublishAsync(
        string key,
        string folder,
        CatalogStamp stamp,
        CancellationToken cancellation
    )
    {
        await using var zip = TemporaryFileBeside(folder);
        await ZipFile.CreateFromDirectoryAsync(
            folder,
            zip,
            CompressionLevel.Fastest,
            includeBaseDirectory: false,
            cancellation
        );
        if (zip.Length > (long)settings.ShareMegabytes << 20)
        {
            return false;
        }

        await WithdrawAsync(key);
        zip.Position = 0;
        var published = new PublishedCatalog(stamp, (int)((zip.Length + ChunkBytes - 1) / ChunkBytes));
        for (var number = 0; number < published.Chunks; number++)
        {
            var chunk = new byte[Math.Min(ChunkBytes, zip.Length - zip.Position)];
            await zip.ReadExactlyAsync(chunk, cancellation);
            if (!await WriteAsync(ChunkName(key, published, number), chunk, Lifetime))
            {
                return false;
            }
        }

        return await WriteAsync(key, JsonSerializer.Serialize(published), Lifetime);
    }

    /// <summary>Copies a catalogue into a new folder.</summary>
    /// <returns>False if Redis has lost a part of it.</returns>
    public async Task<bool> CopyAsync(
        string key,
        PublishedCatalog published,
        string folder,
        CancellationToken cancellation
    )
    {
        await using var zip = TemporaryFileBeside(folder);
        for (var number = 0; number < published.Chunks; number++)
        {
            if ((byte[]?)await ReadAsync(ChunkName(key, published, number)) is not { } chunk)
            {
                return false;
            }

            await zip.WriteAsync(chunk, cancellation);
        }

        try
        {
            CatalogFolder.Delete(folder);
            await ZipFile.ExtractToDirectoryAsync(zip, folder, cancellation);
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static string ChunkName(string key, PublishedCatalog published, int number) =>
        $"{key}:{published.Stamp.AsOf.UtcTicks}:{number}";

    private static FileStream TemporaryFileBeside(string folder) =>
        new(
            Path.Combine(Path.GetDirectoryName(folder)!, $"{RedisLink.NewName()}.zip"),
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 4096,
            FileOptions.DeleteOnClose
        );

    private async Task WithdrawAsync(string key)
    {
        if (await FindAsync(key) is { } older)
        {
            var chunks = Enumerable.Range(0, older.Chunks).Select(number => ChunkName(key, older, number));
            RedisKey[] keys = [.. chunks.Append(key).Select(KeyOf)];
            await link.TryAsync(async redis => (object)await redis.KeyDeleteAsync(keys));
        }
    }

    private RedisKey KeyOf(string name) => link.Key($"catalog:{name}");

    private Task<RedisResult?> RunAsync(string script, string key, string holder) =>
        link.TryAsync(redis =>
            redis.ScriptEvaluateAsync(
                script,
                [KeyOf($"{key}:lease")],
                [holder, (long)LeaseTime.TotalMilliseconds]
            )
        );

    private async Task<RedisValue> ReadAsync(string name) =>
        await link.TryAsync(async redis => (object)await redis.StringGetAsync(KeyOf(name))) as RedisValue?
        ?? RedisValue.Null;

    /// <returns>False if Redis is away, or too full for it.</returns>
    private async Task<bool> WriteAsync(string name, RedisValue value, TimeSpan expiry)
    {
        RedisValue[] arguments = [value, (long)Math.Ceiling(expiry.TotalMilliseconds)];
        var result = await link.TryToCacheAsync(redis =>
            redis.ScriptEvaluateAsync(Write, [KeyOf(name)], arguments)
        );
        return result is { IsNull: false };
    }

    private sealed class Lease(ITimer renewal, Func<Task> release) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync()
        {
            await renewal.DisposeAsync();
            await release();
        }
    }
}
