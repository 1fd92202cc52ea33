namespace Portolan.Proxy.Routes.Trails;

/// <summary>The trails of one process.</summary>
internal sealed class MemoryTrailStore(TrailSettings settings, TimeProvider clock) : ITrailStore
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, LinkedListNode<Entry>> _trails = new(StringComparer.Ordinal);

    // All live equally long after their last use, so this is also the order in which they expire.
    private readonly LinkedList<Entry> _byUse = [];
    private long _bytes;

    private bool IsFull => _bytes > (long)settings.MemoryMegabytes << 20;

    public ValueTask<bool> CreateAsync(string id, string owner)
    {
        lock (_gate)
        {
            Expire();
            if (_trails.Count >= settings.MaxTrails || IsFull)
            {
                return new(false);
            }

            _trails[id] = _byUse.AddLast(new Entry(id, owner) { Used = clock.GetUtcNow() });
            return new(true);
        }
    }

    public ValueTask<Trail?> ReadAsync(string id)
    {
        lock (_gate)
        {
            return new(Use(id) is { } trail ? new Trail(trail.Owner, [.. trail.Steps]) : null);
        }
    }

    public ValueTask AppendAsync(string id, TrailStep step)
    {
        lock (_gate)
        {
            if (Use(id) is { Steps: var steps })
            {
                steps.Enqueue(step);
                _bytes += SizeOf(step);
                while (steps.Count > settings.Steps || (IsFull && steps.Count > 1))
                {
                    _bytes -= SizeOf(steps.Dequeue());
                }
            }
        }

        return default;
    }

    public ValueTask DeleteAsync(string id)
    {
        lock (_gate)
        {
            Remove(id);
        }

        return default;
    }

    private static long SizeOf(TrailStep step)
    {
        const int BytesOfStep = 200;
        const int BytesOfString = 32;
        string[] texts =
        [
            step.Query,
            .. step.Nodes,
            .. step.Dataset.DefaultGraphs,
            .. step.Dataset.NamedGraphs,
        ];
        return BytesOfStep + texts.Sum(text => BytesOfString + ((long)sizeof(char) * text.Length));
    }

    private Entry? Use(string id)
    {
        Expire();
        if (!_trails.TryGetValue(id, out var node))
        {
            return null;
        }

        _byUse.Remove(node);
        _byUse.AddLast(node);
        node.Value.Used = clock.GetUtcNow();
        return node.Value;
    }

    private void Expire()
    {
        var now = clock.GetUtcNow();
        while (_byUse.First?.Value is { } oldest && (now - oldest.Used).TotalSeconds >= settings.Ttl)
        {
            Remove(oldest.Id);
        }
    }

    private void Remove(string id)
    {
        if (_trails.Remove(id, out var node))
        {
            _byUse.Remove(node);
            _bytes -= node.Value.Steps.Sum(SizeOf);
        }
    }

    private sealed record Entry(string Id, string Owner)
    {
        public Queue<TrailStep> Steps { get; } = [];

        public DateTimeOffset Used { get; set; }
    }
}
