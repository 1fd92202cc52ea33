using Portolan.Sources.Catalog.Keeping;

namespace Portolan.Sources.Catalog;

internal enum CatalogState
{
    None,
    Building,
    Ready,

    /// <summary>The store has changed since. A new catalogue may be on its way.</summary>
    Stale,
}

/// <summary>What <c>GET /catalog</c> tells.</summary>
internal sealed record CatalogStatus(CatalogState State)
{
    /// <summary>From 0 to 1: that of the build that is running, and otherwise 1 if there is a catalogue.</summary>
    public double Progress { get; init; }

    public long Labels { get; init; }

    public DateTimeOffset? AsOf { get; init; }

    public long? Triples { get; init; }

    /// <summary>Whether some counts are estimates, or some labels are missing.</summary>
    public bool Sampled { get; init; }

    /// <summary>The requests that this process has sent for the running build, or else for its last one.</summary>
    public int Requests { get; init; }

    /// <summary>Why the last build failed, if it did.</summary>
    public string? Error { get; init; }

    public static CatalogStatus Of(CatalogKeeper keeper, bool isRenewing, bool isStale)
    {
        // A build that has read everything still has to open its index.
        const double AlmostDone = 0.99;
        var build = isRenewing ? keeper.Renewal?.Progress : null;
        var status = new CatalogStatus(isRenewing ? CatalogState.Building : CatalogState.None)
        {
            Progress = Math.Min(build?.Share ?? 0, AlmostDone),
            Labels = build?.Labels ?? 0,
            Requests = keeper.Requests,
            Error = keeper.Failure?.Message,
        };
        if (keeper.Held?.Stored.Manifest is not { } manifest)
        {
            return status;
        }

        var state = isRenewing ? CatalogState.Building : CatalogState.Ready;
        return status with
        {
            State = isStale ? CatalogState.Stale : state,
            Progress = isRenewing ? status.Progress : 1,
            Labels = manifest.Labels?.Count ?? 0,
            AsOf = manifest.Stamp.AsOf,
            Triples = manifest.Statistics.Triples,
            Sampled = manifest.Statistics.Sampled || manifest.Labels is not { IsWhole: true },
        };
    }
}
