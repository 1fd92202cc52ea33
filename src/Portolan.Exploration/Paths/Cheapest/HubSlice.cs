using Portolan.Exploration.Regions;

namespace Portolan.Exploration.Paths;

/// <summary>Those edges of a hub whose weights lie in a range. A search fetches them only when it has come that far.</summary>
/// <param name="next">The stance after one of the edges.</param>
/// <param name="from">Where the hub's last slice ended. Null for its first.</param>
internal sealed class HubSlice(PatternMove step, Stance next, WeightSpread hub, decimal? from)
{
    // The source passes over this many edges in the time that it takes to send one.
    private const int ScannedPerSent = 100;

    private readonly WeightRange _range = hub.SliceFrom(from);

    public PatternMove Move => step with { Weights = _range };

    public Stance Next => next;

    /// <summary>How far behind the hub it lies: halfway along its lightest edge, since the other side can come the rest of the way.</summary>
    public decimal Offset => (_range.From ?? hub.Least) / 2;

    /// <summary>How far behind it the next slice lies. Null for the last.</summary>
    public decimal? Width => (_range.Below / 2) - Offset;

    public long Effort => hub.CountIn(_range) + (hub.Count / ScannedPerSent);

    /// <summary>The slice of the next heavier edges, if there are any.</summary>
    public HubSlice? Following => _range.Below is null ? null : new HubSlice(step, next, hub, _range.Below);
}
