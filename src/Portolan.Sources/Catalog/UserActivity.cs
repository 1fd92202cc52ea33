namespace Portolan.Sources.Catalog;

/// <summary>Measures for how long users' requests have been running, so that background work can give way to them.</summary>
internal sealed class UserActivity(TimeProvider clock)
{
    private readonly Lock _gate = new();
    private int _running;
    private long _busySince;
    private TimeSpan _busy;

    /// <summary>All the time so far in which at least one request was running.</summary>
    public TimeSpan BusyTime
    {
        get
        {
            lock (_gate)
            {
                return _running == 0 ? _busy : _busy + clock.GetElapsedTime(_busySince);
            }
        }
    }

    public void Enter()
    {
        lock (_gate)
        {
            if (_running++ == 0)
            {
                _busySince = clock.GetTimestamp();
            }
        }
    }

    public void Leave()
    {
        lock (_gate)
        {
            if (--_running == 0)
            {
                _busy += clock.GetElapsedTime(_busySince);
            }
        }
    }
}
