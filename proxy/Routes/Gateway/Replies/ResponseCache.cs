using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Net.Http.Headers;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Caching;

namespace Portolan.Proxy.Routes.Gateway;

/// <param name="Left">How much longer it will be reused.</param>
internal readonly record struct StoredReply(Reply Reply, TimeSpan Age, TimeSpan Left);

/// <summary>Whole answers to plain queries, by everything that the endpoint is told and who is asking.</summary>
internal sealed class ResponseCache(
    [FromKeyedServices(ServiceKeys.Responses)] ICacheStore store,
    CacheSettings cache,
    GatewaySettings settings,
    SourceSettings source,
    TimeProvider clock
)
{
    // Replicas of two versions, or of two sources, may share a store. The number changes with the layout of an entry.
    private readonly string _scope = string.Join(
        ' ',
        ["3", .. source.Upstreams, .. source.Files.Select(Path.GetFullPath), .. source.LinkedData]
    );

    public bool Enabled { get; } = cache.Enabled && settings.CacheMegabytes > 0;

    /// <summary>A digest, so that no store holds credentials. Each part is counted, so no two requests read alike.</summary>
    public string KeyOf(SparqlRequest request)
    {
        using var parts = new MemoryStream(request.Text.Length + 256);
        using var writer = new BinaryWriter(parts);
        writer.Write(_scope);
        writer.Write(request.Caller.Identity);
        writer.Write(request.Caller.UpstreamCredentials ?? "");
        writer.Write(request.Accept ?? "");
        writer.Write(request.Evaluate ?? "");
        writer.Write(request.Text);
        Write(writer, request.Dataset.DefaultGraphs);
        Write(writer, request.Dataset.NamedGraphs);
        Write(writer, request.Parameters);
        Write(writer, request.Headers);
        return Digest(parts.GetBuffer().AsSpan(0, (int)parts.Length), SHA256.HashSizeInBytes);
    }

    public async ValueTask<(StoredReply? Stored, long Generation)> ReadAsync(
        string key,
        CancellationToken cancellation
    )
    {
        var read = await store.ReadAsync([key], cancellation);
        return (read.Values[0] is { } entry ? Decode(entry) : null, read.Generation);
    }

    /// <summary>
    /// Gives a reusable reply its ETag and stores it, unless an update has passed since <paramref name="generation"/>.
    /// </summary>
    public ValueTask OfferAsync(string key, Reply reply, long generation)
    {
        var lifetime = reply.Lifetime ?? TimeSpan.MaxValue;
        if (
            !reply.IsReusable
            || reply.Body.Length > settings.EntryBytes
            || TimeLeft(reply.Age, lifetime) <= TimeSpan.Zero
        )
        {
            return default;
        }

        var type = Digest(Encoding.UTF8.GetBytes(reply[HeaderNames.ContentType] ?? ""), 3);
        reply.Headers.Add(new(HeaderNames.ETag, $"\"{type}{Digest(reply.Body.Span, 15)}\""));
        using var head = new MemoryStream();
        using var writer = new BinaryWriter(head);
        writer.Write(clock.GetUtcNow().UtcTicks - reply.Age.Ticks);
        writer.Write(lifetime.Ticks);
        Write(writer, reply.Headers.FindAll(header => header.Key != HeaderNames.Age));
        writer.Write(reply.Body.Length);
        return store.WriteAsync([new CacheEntry(key, [.. head.ToArray(), .. reply.Body.Span])], generation);
    }

    private static string Digest(ReadOnlySpan<byte> bytes, int length)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(bytes, hash);
        return Base64Url.EncodeToString(hash[..length]);
    }

    private static void Write(BinaryWriter writer, IReadOnlyList<string> values)
    {
        writer.Write(values.Count);
        for (var i = 0; i < values.Count; i++)
        {
            writer.Write(values[i]);
        }
    }

    private static void Write(BinaryWriter writer, IReadOnlyList<KeyValuePair<string, string>> pairs)
    {
        writer.Write(pairs.Count);
        for (var i = 0; i < pairs.Count; i++)
        {
            writer.Write(pairs[i].Key);
            writer.Write(pairs[i].Value);
        }
    }

    private TimeSpan TimeLeft(TimeSpan age, TimeSpan lifetime) =>
        TimeSpan.FromSeconds(Math.Min(cache.Ttl, lifetime.TotalSeconds)) - age;

    private StoredReply? Decode(byte[] entry)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(entry));
            var age = TimeSpan.FromTicks(Math.Max(0, clock.GetUtcNow().UtcTicks - reader.ReadInt64()));
            var left = TimeLeft(age, lifetime: TimeSpan.FromTicks(reader.ReadInt64()));
            List<KeyValuePair<string, string>> headers = [];
            for (var count = reader.ReadInt32(); count > 0; count--)
            {
                headers.Add(new(reader.ReadString(), reader.ReadString()));
            }

            var length = reader.ReadInt32();
            var body = entry.AsMemory((int)reader.BaseStream.Position);
            return left > TimeSpan.Zero && body.Length == length
                ? new(new Reply(StatusCodes.Status200OK, headers, body), age, left)
                : null;
        }
        catch (Exception damage) when (damage is IOException or FormatException)
        {
            return null;
        }
    }
}
