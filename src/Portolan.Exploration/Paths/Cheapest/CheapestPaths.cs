using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>
/// The paths of a corridor, cheapest first, by Yen's algorithm in Lawler's form. Each candidate stands for all the paths that
/// begin with some walk. Taking out its best path leaves a candidate for each way to turn off that path.
/// </summary>
internal sealed class CheapestPaths(Corridor corridor, PathPricer pricer, Budget budget)
{
    private const int BytesPerCandidate = 160;

    private readonly PricedCorridor _priced = new(corridor, pricer, budget);
    private readonly PriorityQueue<Candidate, PricedWalk> _candidates = new(PricedWalk.BestFirst);

    /// <summary>By cost, then the shorter, then by the ids of their nodes.</summary>
    public IEnumerable<FoundPath> InOrder()
    {
        foreach (var start in _priced.Starts)
        {
            Add(new Unsolved(), start);
        }

        while (_candidates.TryDequeue(out var candidate, out var walk))
        {
            switch (candidate)
            {
                case Unsolved when _priced.Complete(walk) is { } best:
                    Add(new Solved(walk.Paid.Length), best);
                    break;
                case Solved solved:
                    Split(walk, solved.FixedLength);
                    break;
                case Priced priced:
                    yield return priced.Path;
                    break;
            }
        }
    }

    private void Add(Candidate candidate, PricedWalk walk)
    {
        budget.Hold(BytesPerCandidate);
        _candidates.Enqueue(candidate, walk);
    }

    /// <summary>Adds the ways to turn off the walk after its fixed part, and the walk itself if it repeats no node.</summary>
    private void Split(PricedWalk walk, int fixedLength)
    {
        var prefixes = walk.Prefixes();
        var visited = new HashSet<int>();
        for (var length = 0; length < walk.Paid.Length; length++)
        {
            if (!visited.Add(prefixes[length].Order))
            {
                return;
            }

            if (length >= fixedLength)
            {
                var taken = prefixes[length + 1].Place;
                var turns = _priced
                    .Continuations(prefixes[length], visited)
                    .Where(turn => turn.Place != taken);
                turns.ToList().ForEach(turn => Add(new Unsolved(), turn));
            }
        }

        if (corridor.HoldsCycles || !visited.Contains(walk.Order))
        {
            AddPath(walk, prefixes);
        }
    }

    private void AddPath(PricedWalk walk, PricedWalk[] prefixes)
    {
        budget.Hold((long)BytesPerCandidate * prefixes.Length);
        var path = pricer.Price(Array.ConvertAll(prefixes, prefix => corridor.Places[prefix.Place].Node));
        var exact = new Price(path.Cost!.Value, path.Length);
        Add(new Priced(path), new PricedWalk(walk.Before, walk.Place, walk.Order, exact, exact));
    }

    private abstract record Candidate;

    /// <summary>All the paths that begin with the walk. Most are never looked into.</summary>
    private sealed record Unsolved : Candidate;

    /// <summary>All the paths that share the walk's first edges. None is better than the walk.</summary>
    private sealed record Solved(int FixedLength) : Candidate;

    /// <summary>One path, at its exact cost.</summary>
    private sealed record Priced(FoundPath Path) : Candidate;
}
