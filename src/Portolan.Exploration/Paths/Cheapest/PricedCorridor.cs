using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>A corridor with the weights of its steps, and the price of the cheapest walk from each place to an end.</summary>
internal sealed class PricedCorridor
{
    private const int BytesPerPlace = 48;

    private readonly Corridor _corridor;
    private readonly PathPricer _pricer;
    private readonly Budget _budget;
    private readonly Price?[] _toEnd;
    private readonly decimal[]?[] _weights;

    public PricedCorridor(Corridor corridor, PathPricer pricer, Budget budget)
    {
        _corridor = corridor;
        _pricer = pricer;
        _budget = budget;
        budget.Hold((long)BytesPerPlace * corridor.Places.Length);
        _toEnd = new Price?[corridor.Places.Length];
        _weights = new decimal[corridor.Places.Length][];
        PriceFromEnds();
    }

    public IEnumerable<PricedWalk> Starts =>
        _corridor.Starts.Select(start => WalkTo(start, before: null, paid: default));

    /// <summary>Whether a length limit can rule out a path. Without one, no walk is worth keeping for being shorter.</summary>
    private bool LimitsLength =>
        _corridor.MaxLength < _corridor.Nodes.Length - (_corridor.HoldsCycles ? 0 : 1);

    public bool HasEnded(PricedWalk walk) => _corridor.Places[walk.Place].IsEnd;

    /// <summary>The walks that are one step longer, avoid the visited nodes and can still end with an allowed length.</summary>
    /// <param name="visited">Nodes, by <see cref="Place.Order"/>.</param>
    public List<PricedWalk> Continuations(PricedWalk walk, HashSet<int> visited)
    {
        List<PricedWalk> longer = [];
        var weights = WeightsFrom(walk.Place);
        var choices = _corridor.Next[walk.Place];
        for (var choice = 0; choice < choices.Length; choice++)
        {
            var place = _corridor.Places[choices[choice]];
            var isNew = !visited.Contains(place.Order) || _corridor.ClosesCycle(place);
            if (isNew && AllowsLength(place, walk.Paid.Length + 1))
            {
                longer.Add(WalkTo(choices[choice], walk, walk.Paid.Plus(new Price(weights[choice], 1))));
            }
        }

        return longer;
    }

    /// <summary>The best way for the walk to end without returning to its own nodes, by A*. Null if there is none.</summary>
    /// <remarks>The added part repeats a node only where the rule or <c>min-length</c> makes that pay.</remarks>
    public PricedWalk? Complete(PricedWalk walk)
    {
        var visited = walk.Prefixes().Select(prefix => prefix.Order).ToHashSet();
        var shortest = new Dictionary<(int Place, int LengthToMinimum), int>();
        var open = new PriorityQueue<PricedWalk, PricedWalk>([(walk, walk)], PricedWalk.BestFirst);
        while (open.TryDequeue(out var best, out _))
        {
            _budget.Token.ThrowIfCancellationRequested();
            if (HasEnded(best))
            {
                return best;
            }

            var key = (best.Place, Math.Min(best.Paid.Length, _corridor.MinLength));
            var isDominated =
                shortest.TryGetValue(key, out var length) && (!LimitsLength || length <= best.Paid.Length);
            if (!isDominated)
            {
                shortest[key] = best.Paid.Length;
                open.EnqueueRange(Continuations(best, visited).Select(longer => (longer, longer)));
            }
        }

        return null;
    }

    private bool AllowsLength(Place place, int length)
    {
        var endsTooSoon = place.IsEnd && length < _corridor.MinLength;
        var endsTooLate = LimitsLength && length + place.Remaining > _corridor.MaxLength;
        return !endsTooSoon && !endsTooLate;
    }

    private PricedWalk WalkTo(int place, PricedWalk? before, Price paid) =>
        new(before, place, _corridor.Places[place].Order, paid, paid.Plus(_toEnd[place]!.Value));

    private decimal[] WeightsFrom(int place) =>
        _weights[place] ??= Array.ConvertAll(_corridor.Next[place].ToArray(), next => WeightOf(place, next));

    private decimal WeightOf(int from, int to) =>
        _pricer.LeastWeight(_corridor.Places[from], _corridor.Places[to]);

    /// <summary>Dijkstra's algorithm, backwards.</summary>
    private void PriceFromEnds()
    {
        var previous = _corridor.Next.Reversed();
        var open = new PriorityQueue<int, Price>(
            _corridor.Ends.Select(end => (end, default(Price))),
            Price.CheapestFirst
        );
        while (open.TryDequeue(out var place, out var price))
        {
            if (_toEnd[place] is not null)
            {
                continue;
            }

            _budget.Token.ThrowIfCancellationRequested();
            _toEnd[place] = price;
            foreach (var from in previous[place])
            {
                if (_toEnd[from] is null)
                {
                    open.Enqueue(from, price.Plus(new Price(WeightOf(from, place), 1)));
                }
            }
        }
    }
}
