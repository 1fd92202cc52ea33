using System.Collections;

namespace Portolan.Graphs;

/// <summary>A stretch of a walk: edges along any of some steps.</summary>
/// <param name="Most">How many edges it may have, or null for any number.</param>
/// <param name="IsOptional">Whether it may have none.</param>
internal sealed record Leg(IReadOnlyList<Step> Steps, int? Most, bool IsOptional)
{
    /// <summary>Whether it is exactly one edge.</summary>
    public bool IsSingle => Most == 1 && !IsOptional;

    public static Leg Once(IEnumerable<Step> steps) => new([.. steps.Distinct()], Most: 1, IsOptional: false);

    public static Leg Endless(IEnumerable<Step> steps) =>
        new([.. steps.Distinct()], Most: null, IsOptional: true);

    /// <summary>Legs that cover each of several walks: their first legs as one, then their second, and so on.</summary>
    public static IEnumerable<Leg> AnyOf(IEnumerable<IEnumerable<Leg>> walks)
    {
        var lists = walks.Select(walk => walk.ToList()).ToList();
        for (var position = 0; position < lists.Max(list => list.Count); position++)
        {
            var legs = lists.Where(list => list.Count > position).Select(list => list[position]).ToList();
            var most = legs.Exists(leg => leg.Most is null) ? null : legs.Max(leg => leg.Most);
            yield return new Leg(
                [.. legs.SelectMany(leg => leg.Steps).Distinct()],
                most,
                legs.Exists(leg => leg.IsOptional)
            );
        }
    }

    public Leg Optional() => this with { IsOptional = true };
}

/// <summary>
/// A plan for <see cref="IGraphSource.LookAheadAsync"/> that knows the shape of a whole walk, so that an engine's own closure
/// can fetch it in one round trip. To a source that cannot use the shape, it is a plan of one ring.
/// </summary>
internal sealed class Itinerary : IEnumerable<IReadOnlyList<Step>>
{
    public Itinerary(IEnumerable<Leg> legs)
    {
        List<Leg> merged = [];
        foreach (var leg in legs)
        {
            if (merged is [.., var last] && last.Steps.ToHashSet().SetEquals(leg.Steps))
            {
                merged[^1] = new Leg(last.Steps, last.Most + leg.Most, IsOptional: true);
            }
            else
            {
                merged.Add(leg);
            }
        }

        Legs = merged;
    }

    public IReadOnlyList<Leg> Legs { get; }

    public IEnumerator<IReadOnlyList<Step>> GetEnumerator() =>
        Legs.Take(1).Select(leg => leg.Steps).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A text that equal itineraries share, and no others.</summary>
    public override string ToString() =>
        string.Join('\0', Legs.Select(leg => $"{leg.Most} {leg.IsOptional} {string.Join('\0', leg.Steps)}"));
}

/// <summary>A plan that asks for every link along a step, of a source that holds them all. Any other gives nothing.</summary>
internal sealed class WholeStepPlan(Step step) : IEnumerable<IReadOnlyList<Step>>
{
    public Step Step => step;

    public IEnumerator<IReadOnlyList<Step>> GetEnumerator() =>
        Enumerable.Empty<IReadOnlyList<Step>>().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
