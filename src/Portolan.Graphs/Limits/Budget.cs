namespace Portolan.Graphs;

/// <summary>One request's account: its limits, what it has spent, and whether its answer is still whole.</summary>
public sealed class Budget : IDisposable
{
    private readonly TimeProvider _clock;
    private readonly CancellationToken _abandoned;
    private readonly long _started;
    private readonly Lock _gate = new();
    private readonly List<IDisposable> _timers = [];
    private readonly List<string> _reasons = [];
    private int _nodes;
    private int _upstreamRequests;
    private int _cacheHits;
    private long _held;
    private bool _inGrace;

    /// <param name="abandoned">Fires when the client leaves.</param>
    public Budget(Limits? limits = null, TimeProvider? clock = null, CancellationToken abandoned = default)
    {
        Limits = limits ?? new Limits();
        _clock = clock ?? TimeProvider.System;
        _abandoned = abandoned;
        _started = _clock.GetTimestamp();
        Token = StartTimer(Limits.Timeout);
    }

    public Limits Limits { get; }

    /// <summary>Fires when time runs out or the client leaves. Read it afresh after <see cref="AttemptAsync"/>.</summary>
    public CancellationToken Token { get; private set; }

    public IProgress<Progress>? Listener { get; init; }

    /// <summary>What the request is doing, in words for a progress bar.</summary>
    public string Stage { get; set; } = "fetching";

    public int Nodes => _nodes;

    public int UpstreamRequests => _upstreamRequests;

    public int CacheHits => _cacheHits;

    public TimeSpan Elapsed => _clock.GetElapsedTime(_started);

    public bool Complete => Reason is null;

    /// <summary>Why the answer is partial, or null if it is whole.</summary>
    public string? Reason
    {
        get
        {
            lock (_gate)
            {
                return _reasons.Count == 0 ? null : string.Join(' ', _reasons);
            }
        }
    }

    private Budget? Whole { get; init; }

    private bool OutOfTime => Token.IsCancellationRequested && !_abandoned.IsCancellationRequested;

    /// <summary>Accounts for nodes about to join the search, and throws if that passes <c>max-nodes</c>.</summary>
    public void CountNodes(int count = 1)
    {
        if (Interlocked.Add(ref _nodes, count) > Limits.MaxNodes)
        {
            Interlocked.Add(ref _nodes, -count);
            throw TooManyNodes();
        }
    }

    public PortolanException TooManyNodes() =>
        new(Fault.TooLarge, $"The search passed max-nodes={Limits.MaxNodes}.");

    /// <summary>Accounts for memory that the request keeps until it ends, and throws if the shared allowance is spent.</summary>
    public void Hold(long bytes)
    {
        if (Limits.Memory is not { } memory)
        {
            return;
        }

        if (memory.TryTake(bytes))
        {
            Interlocked.Add(ref _held, bytes);
            return;
        }

        throw _held + bytes > memory.Capacity
            ? new PortolanException(
                Fault.TooLarge,
                $"The search needs more than the {memory.Capacity >> 20} MB that explorations may use."
            )
            : new PortolanException(Fault.Unavailable, "Other explorations are using the proxy's memory.")
            {
                RetryAfter = TimeSpan.FromSeconds(2),
            };
    }

    public void CountUpstreamRequest()
    {
        Interlocked.Increment(ref _upstreamRequests);
        Whole?.CountUpstreamRequest();
    }

    public void CountCacheHits(int count)
    {
        Interlocked.Add(ref _cacheHits, count);
        Whole?.CountCacheHits(count);
    }

    /// <summary>A budget for a part of the work, which fails by itself, and whose requests count here too.</summary>
    public Budget Part(Limits limits) =>
        new(limits with { Memory = Limits.Memory }, _clock, Token) { Whole = this };

    public void Report(int done, int total) =>
        Listener?.Report(new Progress(Stage, done, total, _nodes, _upstreamRequests, _cacheHits));

    /// <summary>Notes that something is missing from the answer. Unless the client allows that, throws the cause.</summary>
    public void MarkIncomplete(PortolanException cause)
    {
        if (!Limits.AllowPartial)
        {
            throw cause;
        }

        lock (_gate)
        {
            // A crawl of Linked Data can fail in thousands of places, and the first few say enough.
            if (_reasons.Count < 5 && !_reasons.Contains(cause.Message))
            {
                _reasons.Add(cause.Message);
            }
        }
    }

    /// <summary>
    /// Runs a search whose findings so far are of use. If a limit or the source stops it and the client allows a partial
    /// answer, the answer is marked and the caller carries on, with a tenth of the time-out more to finish in.
    /// </summary>
    /// <returns>Whether the search ran to its end.</returns>
    public async Task<bool> AttemptAsync(Func<Task> search)
    {
        try
        {
            await EnforceAsync(async () =>
            {
                await search();
                return true;
            });
            return true;
        }
        catch (PortolanException stop) when (Limits.AllowPartial && LeavesPartialAnswer(stop))
        {
            MarkIncomplete(stop);
            if (OutOfTime && !_inGrace)
            {
                _inGrace = true;
                Token = StartTimer(TimeSpan.FromSeconds(Math.Max(1, Limits.Timeout.TotalSeconds / 10)));
            }

            return false;
        }
    }

    /// <summary>Runs work that watches <see cref="Token"/>, and turns the end of its time into a named failure.</summary>
    public async Task<T> EnforceAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (OperationCanceledException) when (OutOfTime)
        {
            throw new PortolanException(
                Fault.TimedOut,
                $"The search passed timeout={Limits.Timeout.TotalSeconds} seconds."
            );
        }
    }

    public void Dispose()
    {
        _timers.ForEach(timer => timer.Dispose());
        Limits.Memory?.Return(Interlocked.Exchange(ref _held, 0));
    }

    /// <summary>Keeps what a part holds until this budget ends, since the part's findings outlive it.</summary>
    internal void TakeOverMemoryOf(Budget part) =>
        Interlocked.Add(ref _held, Interlocked.Exchange(ref part._held, 0));

    /// <summary>A challenge must reach the client, who can then sign in and have the whole answer.</summary>
    private static bool LeavesPartialAnswer(PortolanException stop) =>
        stop.Challenges.Count == 0
        && stop.Fault
            is Fault.TooLarge
                or Fault.Inexact
                or Fault.Upstream
                or Fault.Unavailable
                or Fault.TimedOut;

    private CancellationToken StartTimer(TimeSpan time)
    {
        var timer = new CancellationTokenSource(time, _clock);
        var either = CancellationTokenSource.CreateLinkedTokenSource(timer.Token, _abandoned);
        _timers.AddRange(either, timer);
        return either.Token;
    }
}
