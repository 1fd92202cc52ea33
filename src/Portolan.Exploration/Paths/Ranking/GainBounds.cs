using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>The most that any walk gains from a place to an end in a given number of steps. No path gains more.</summary>
internal sealed class GainBounds
{
    public const long NoWalk = long.MinValue;

    private readonly Corridor _corridor;
    private readonly Budget _budget;

    // For each place, a bound for each number of steps that a path can have left there, from its Remaining up.
    private readonly long[][] _bounds;
    private int _filled = -1;

    public GainBounds(Corridor corridor, Ranking ranking, Budget budget)
    {
        _corridor = corridor;
        _budget = budget;
        var places = corridor.Places;
        budget.Hold(sizeof(long) * (corridor.Next.EdgeCount + places.Sum(place => (long)Choices(place))));
        _bounds = Array.ConvertAll(places, place => new long[Choices(place)]);
        Gains = new long[places.Length][];
        for (var place = 0; place < places.Length; place++)
        {
            budget.Token.ThrowIfCancellationRequested();
            var from = places[place];
            Gains[place] = Array.ConvertAll(corridor.Next[place].ToArray(), next =>
                ranking.GainOf(from, places[next])
            );
        }

        int Choices(Place place) => Math.Max(0, corridor.MaxLength - place.Depth - place.Remaining + 1);
    }

    /// <summary>The gain of each step, laid out as <see cref="Corridor.Next"/> is.</summary>
    public long[][] Gains { get; }

    public long this[int place, int steps]
    {
        get
        {
            var index = steps - _corridor.Places[place].Remaining;
            return index >= 0 && index < _bounds[place].Length ? _bounds[place][index] : NoWalk;
        }
    }

    /// <summary>Works out the bounds for up to so many steps.</summary>
    public void Extend(int steps)
    {
        var places = _corridor.Places;
        while (_filled < steps)
        {
            _budget.Token.ThrowIfCancellationRequested();
            _filled++;
            for (var place = 0; place < places.Length && places[place].Remaining <= _filled; place++)
            {
                var index = _filled - places[place].Remaining;
                if (index < _bounds[place].Length)
                {
                    _bounds[place][index] = _filled == 0 ? 0 : BestStep(place, _filled);
                }
            }
        }
    }

    private long BestStep(int place, int steps)
    {
        var best = NoWalk;
        var next = _corridor.Next[place];
        for (var i = 0; i < next.Length; i++)
        {
            var rest = this[next[i], steps - 1];
            if (rest != NoWalk)
            {
                best = Math.Max(best, Gains[place][i] + rest);
            }
        }

        return best;
    }
}
