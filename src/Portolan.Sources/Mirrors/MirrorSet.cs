using Portolan.Graphs;

namespace Portolan.Sources.Mirrors;

/// <summary>The mirrors of some predicates. Each identity and dataset has its own, as it has its own cache entries.</summary>
internal sealed class MirrorSet(
    IReadOnlySet<string> predicates,
    MirrorSettings settings,
    MirrorServices services
) : IDisposable
{
    private readonly Dictionary<(string Predicate, string Context), Mirror> _mirrors = [];
    private readonly CancellationTokenSource _stopping = new();
    private volatile bool _isStarted;

    public IReadOnlySet<string> Predicates => predicates;

    public IReadOnlyList<(string Predicate, Mirror Mirror)> All
    {
        get
        {
            lock (_mirrors)
            {
                return [.. _mirrors.Select(each => (each.Key.Predicate, each.Value))];
            }
        }
    }

    /// <summary>Begins to read the default dataset. A process that answers one request and ends has no use for that.</summary>
    public void Start()
    {
        _isStarted = true;
        services.Updates.Updated += OutdateAll;
        using var budget = new Budget();
        foreach (var predicate in predicates)
        {
            MirrorOf(predicate, new Visit(budget), isPinned: true);
        }
    }

    /// <summary>The predicate's triples as this visit may see them, or null if the endpoint must be asked.</summary>
    public async ValueTask<MirroredTriples?> FindAsync(Visit visit, string predicate)
    {
        if (
            !_isStarted
            || visit.Refresh
            || !predicates.Contains(predicate)
            || MirrorOf(predicate, visit, isPinned: false) is not { } mirror
        )
        {
            return null;
        }

        return await mirror.FindAsync(visit.Budget.Token);
    }

    public void Dispose()
    {
        _isStarted = false;
        services.Updates.Updated -= OutdateAll;
        _stopping.Cancel();
    }

    /// <summary>Keeps what selects data, and nothing else of the request.</summary>
    private static Func<Budget, Visit> ContextOf(Visit visit)
    {
        var dataset = visit.Dataset;
        var credentials = visit.Credentials;
        var forwarded = visit.Forwarded;
        return budget => new Visit(budget)
        {
            Dataset = dataset,
            Credentials = credentials,
            Forwarded = forwarded,
        };
    }

    private void OutdateAll()
    {
        foreach (var (_, mirror) in All)
        {
            mirror.Outdate();
        }
    }

    /// <summary>Null if there are as many copies as may be. None is pushed out, since clients could then cause readings without end.</summary>
    private Mirror? MirrorOf(string predicate, Visit visit, bool isPinned)
    {
        var key = (predicate, visit.ContextKey());
        lock (_mirrors)
        {
            if (_mirrors.TryGetValue(key, out var known))
            {
                return known;
            }

            if (_mirrors.Keys.Count(other => other.Predicate == predicate) >= settings.MaxCopies)
            {
                return null;
            }

            var mirror = new Mirror(predicate, ContextOf(visit), services) { IsPinned = isPinned };
            _mirrors[key] = mirror;
            using (ExecutionContext.SuppressFlow())
            {
                _ = Task.Run(() => KeepAsync(key, mirror));
            }

            return mirror;
        }
    }

    private async Task KeepAsync((string, string) key, Mirror mirror)
    {
        try
        {
            await mirror.KeepFreshAsync(_stopping.Token);
        }
        catch (OperationCanceledException)
        {
            // The proxy is stopping.
        }
        finally
        {
            lock (_mirrors)
            {
                _mirrors.Remove(key);
            }
        }
    }
}
