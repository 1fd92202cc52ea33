namespace Portolan.Sources.Caching;

/// <summary>A store of bounded size in memory, which forgets what was used least recently.</summary>
public sealed class MemoryCacheStore(long capacityBytes) : ICacheStore
{
    // The dictionary's slot, the list's node, and the headers of the key and the value.
    private const int Overhead = 150;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, LinkedListNode<CacheEntry>> _entries = new(StringComparer.Ordinal);
    private readonly LinkedList<CacheEntry> _byUse = [];
    private long _generation;

    public long Bytes { get; private set; }

    public ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        var values = new byte[]?[keys.Count];
        lock (_gate)
        {
            for (var i = 0; i < values.Length; i++)
            {
                if (_entries.TryGetValue(keys[i], out var node))
                {
                    _byUse.Remove(node);
                    _byUse.AddLast(node);
                    values[i] = node.Value.Value;
                }
            }

            return new(new CacheRead(values, _generation));
        }
    }

    public ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation)
    {
        lock (_gate)
        {
            for (var i = 0; i < entries.Count && generation == _generation; i++)
            {
                Put(entries[i]);
            }
        }

        return default;
    }

    public ValueTask ClearAsync()
    {
        lock (_gate)
        {
            _entries.Clear();
            _byUse.Clear();
            Bytes = 0;
            _generation++;
        }

        return default;
    }

    private static long SizeOf(CacheEntry entry) => Overhead + (2L * entry.Key.Length) + entry.Value.Length;

    private void Put(CacheEntry entry)
    {
        Remove(entry.Key);
        if (SizeOf(entry) > capacityBytes)
        {
            return;
        }

        _entries[entry.Key] = _byUse.AddLast(entry);
        Bytes += SizeOf(entry);
        while (Bytes > capacityBytes)
        {
            Remove(_byUse.First!.Value.Key);
        }
    }

    private void Remove(string key)
    {
        if (_entries.Remove(key, out var node))
        {
            _byUse.Remove(node);
            Bytes -= SizeOf(node.Value);
        }
    }
}
