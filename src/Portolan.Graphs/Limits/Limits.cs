namespace Portolan.Graphs;

/// <summary>What one request may spend.</summary>
public sealed record Limits
{
    public int MaxNodes { get; init; } = 1_000_000;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Whether the client accepts a marked, partial answer instead of an error.</summary>
    public bool AllowPartial { get; init; }

    public MemoryAllowance? Memory { get; init; }
}

/// <summary>How far a request has come.</summary>
/// <param name="Done">Nodes of the current stage that have been fetched, of <paramref name="Total"/>.</param>
public readonly record struct Progress(
    string Stage,
    int Done,
    int Total,
    int Nodes,
    int UpstreamRequests,
    int CacheHits
);
