using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>
/// Lets a bounded number of explorations run and a bounded number wait. A free place goes to the client that has fewest
/// running, and a full queue sheds from the client that has most waiting, so no client can crowd out another.
/// </summary>
internal sealed class ExplorationQueue(OverloadSettings settings, TimeProvider clock)
{
    private readonly int _mostPerAccount = Math.Max(1, settings.MaxExplorations * 3 / 4);
    private readonly Lock _gate = new();
    private readonly Dictionary<string, int> _runningByAccount = [];
    private readonly List<Place> _waiting = [];

    public int Running { get; private set; }

    public int Waiting => _waiting.Count;

    /// <returns>The place, which is given up by disposing of it.</returns>
    /// <exception cref="PortolanException">The queue is full, or the turn did not come in time.</exception>
    public async Task<IDisposable> EnterAsync(string account, CancellationToken cancellation)
    {
        var place = new Place(this, account);
        lock (_gate)
        {
            _waiting.Add(place);
            Admit();
            Shed();
        }

        try
        {
            var isAdmitted = await place.Turn.Task.WaitAsync(
                TimeSpan.FromSeconds(settings.Wait),
                clock,
                cancellation
            );
            if (!isAdmitted)
            {
                throw Busy($"{settings.Queue} explorations are waiting already.");
            }

            return place;
        }
        catch (Exception stop) when (stop is TimeoutException or OperationCanceledException)
        {
            place.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw Busy($"Its turn did not come in {settings.Wait} seconds.");
        }
    }

    private static PortolanException Busy(string why) =>
        new(Fault.Unavailable, $"The proxy is too busy for this exploration. {why}")
        {
            RetryAfter = TimeSpan.FromSeconds(2),
        };

    private int RunningFor(Place place) => _runningByAccount.GetValueOrDefault(place.Account);

    private void Admit()
    {
        while (NextToRun() is { } next)
        {
            _waiting.Remove(next);
            _runningByAccount[next.Account] = RunningFor(next) + 1;
            Running++;
            next.IsRunning = true;
            next.Turn.SetResult(true);
        }
    }

    private Place? NextToRun()
    {
        if (Running >= settings.MaxExplorations || _waiting.MinBy(RunningFor) is not { } next)
        {
            return null;
        }

        return RunningFor(next) < _mostPerAccount ? next : null;
    }

    private void Shed()
    {
        if (_waiting.Count <= settings.Queue)
        {
            return;
        }

        var newestFirst = Enumerable.Reverse(_waiting);
        var ofBusiestAccount = newestFirst.GroupBy(place => place.Account).MaxBy(places => places.Count())!;
        var newest = ofBusiestAccount.First();
        _waiting.Remove(newest);
        newest.Turn.SetResult(false);
    }

    private void Leave(Place place)
    {
        lock (_gate)
        {
            if (!place.IsRunning)
            {
                _waiting.Remove(place);
                return;
            }

            place.IsRunning = false;
            Running--;
            _runningByAccount[place.Account]--;
            if (RunningFor(place) == 0)
            {
                _runningByAccount.Remove(place.Account);
            }

            Admit();
        }
    }

    private sealed class Place(ExplorationQueue queue, string account) : IDisposable
    {
        public string Account { get; } = account;

        public TaskCompletionSource<bool> Turn { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsRunning { get; set; }

        public void Dispose() => queue.Leave(this);
    }
}
