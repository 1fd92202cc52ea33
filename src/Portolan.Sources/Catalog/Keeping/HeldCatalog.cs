namespace Portolan.Sources.Catalog.Keeping;

/// <summary>The catalogue in use, with what is known of its freshness.</summary>
/// <param name="version">The version of the store that it describes, as <see cref="Caching.UpdateWatch"/> counts them.</param>
internal sealed class HeldCatalog(
    CatalogContext context,
    StoredCatalog stored,
    long? version,
    DateTimeOffset checkedAt
)
{
    public StoredCatalog Stored => stored;

    public DateTimeOffset CheckedAt { get; set; } = checkedAt;

    /// <summary>Whether the store was found to have changed, other than by an update that this process heard of.</summary>
    public bool IsOutdated { get; set; }

    public bool IsDamaged => stored.Labels?.Damage is not null;

    /// <summary>A check starts when half of the period is over, so that a busy proxy never has to wait for one.</summary>
    public bool IsDueForCheck => context.CanChange && context.Now - CheckedAt > context.CheckPeriod / 2;

    public bool IsPastCheck => context.CanChange && context.Now - CheckedAt > context.CheckPeriod;

    /// <summary>Whether asking the store instead would take so long that an answer as of an earlier time is the better one.</summary>
    public bool ServesWhileStale => stored.Manifest.Statistics.Triples >= context.Settings.StaleTriples;

    /// <summary>What can be told without asking Redis for other replicas' updates.</summary>
    public bool IsKnownToBeStale => NeedsRenewal(current: null) || stored.Stamp.AsOf <= context.LastOwnUpdate;

    /// <param name="current">The version of the store now, or null if that is unknown.</param>
    public bool NeedsRenewal(long? current)
    {
        var wasUpdated = current is not null && current != version;
        return wasUpdated || IsOutdated || IsDamaged || !context.Accepts(stored.Stamp);
    }

    public bool IsFresh(long? current) => current is not null && !NeedsRenewal(current) && !IsPastCheck;
}
