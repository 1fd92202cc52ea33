namespace Portolan.Sources.Caching;

/// <summary>The moment of a look-up, in Unix milliseconds, and how old an entry may then be.</summary>
/// <remarks>
/// Entries carry the time of their fetch, not of their end, so a restart with a shorter TTL applies to them too.
/// </remarks>
internal readonly record struct Freshness(long Now, long Lifetime)
{
    // Replicas' clocks differ a little. An entry from further ahead than this would outlive its TTL.
    private const long ClockSkew = 5_000;

    public static Freshness At(TimeProvider clock, CacheSettings settings) =>
        new(clock.GetUtcNow().ToUnixTimeMilliseconds(), (long)(settings.Ttl * 1000));

    public bool Admits(long fetched) => fetched > 0 && Now - fetched < Lifetime && fetched - Now < ClockSkew;
}
