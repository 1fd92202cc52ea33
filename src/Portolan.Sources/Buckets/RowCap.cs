namespace Portolan.Sources.Buckets;

/// <summary>What has been seen of the endpoint's row cap. It steers the sizes of buckets and pages, and proves nothing.</summary>
internal sealed class RowCap(int ceiling, TimeProvider clock)
{
    // A reply that broke at the end of a row looks like a cap, so a lesson is not kept for long.
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(1);

    // The commonest cap. Until the endpoint's own is seen, a query aims below it.
    private const int Usual = 10_000;

    private readonly Lock _gate = new();
    private int _rows;
    private DateTimeOffset _expires;

    /// <summary>The most rows to count on in one reply.</summary>
    public int Rows
    {
        get
        {
            lock (_gate)
            {
                return clock.GetUtcNow() < _expires ? Math.Min(_rows, ceiling) : ceiling;
            }
        }
    }

    /// <summary>How many rows are unlikely to be cut, with room for the one that proves them whole.</summary>
    public int SafeRows => Math.Min(Rows, Usual) - 2;

    public void Observe(int rows, bool cut)
    {
        lock (_gate)
        {
            if (cut)
            {
                _rows = rows;
                _expires = clock.GetUtcNow() + Memory;
            }
            else if (rows > _rows)
            {
                _expires = default;
            }
        }
    }
}
