using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Paths;

/// <summary>Joins the solutions so far with a property path, walking from whichever end is known.</summary>
internal sealed class PathMatcher(Executor executor, PathWalk walk, Scope scope)
{
    // From subjects to objects a walk stays small. The other way, one node may have half the store behind it.
    private const int InwardCost = 5000;

    // Walks from many nodes to known ends are made in lots, so that only their matches count as rows.
    private const int StartsPerLot = 10_000;

    // When no more ends than this are wanted, a few rings are likely to hold them, and a whole closure would be waste.
    private const int FewEnds = 100;

    private readonly Position _subject = executor.Slots.PositionOf(walk.Match.Subject, executor.Terms);
    private readonly Position _object = executor.Slots.PositionOf(walk.Match.Object, executor.Terms);
    private readonly RowCounter _counter = executor.NewCounter();

    public async IAsyncEnumerable<List<int[]>> Run(List<int[]> input)
    {
        foreach (var partition in Partition.Of(input, executor.Slots.Of(walk.InScope)))
        {
            var rows = partition.Rows;
            var hasSubject = _subject.In(rows[0]) != Row.Unbound;
            var hasObject = _object.In(rows[0]) != Row.Unbound;
            var matches = (hasSubject, hasObject) switch
            {
                (true, true) => FromKnownEnd(rows, CheaperDirection(rows)),
                (true, false) => FromKnownEnd(rows, Direction.Out),
                (false, true) => FromKnownEnd(rows, Direction.In),
                _ => FromEveryNode(rows),
            };
            await foreach (var batch in matches)
            {
                yield return batch;
            }
        }
    }

    private static List<Reached> AtStart(IEnumerable<int> nodes) =>
        [.. nodes.Select(node => new Reached(node, node))];

    private RouteWalker NewWalker() => new(scope.Graph, executor.Budget, scope.Wanted, walk.CountsDuplicates);

    private Direction CheaperDirection(List<int[]> rows)
    {
        var leadsOutward = walk.Match.Path.LeadsOutward();
        var fromSubjects = (long)rows.DistinctBy(_subject.In).Count() * (leadsOutward ? 1 : InwardCost);
        var fromObjects = (long)rows.DistinctBy(_object.In).Count() * (leadsOutward ? InwardCost : 1);
        return fromSubjects <= fromObjects ? Direction.Out : Direction.In;
    }

    private async IAsyncEnumerable<List<int[]>> FromKnownEnd(List<int[]> rows, Direction direction)
    {
        var start = direction == Direction.Out ? _subject : _object;
        var end = direction == Direction.Out ? _object : _subject;
        var route = Route.Of(walk.Match.Path, direction, executor.Terms);
        var knowsEnd = end.In(rows[0]) != Row.Unbound;
        var waiting = rows.ToLookup(row => new Reached(start.In(row), end.In(row)));
        foreach (var lot in rows.Select(start.In).Distinct().Chunk(knowsEnd ? StartsPerLot : int.MaxValue))
        {
            if (scope.Wanted > FewEnds)
            {
                await scope.Graph.LookAheadAsync(lot, new Itinerary(route.Legs()));
            }

            var starts = route.MayBeEmpty && !HasFixedEnd() ? await KeepNodesAsync(lot, route) : lot;
            await foreach (var ends in NewWalker().Walk(route, AtStart(starts)))
            {
                yield return Extend(waiting, ends, end, knowsEnd);
            }
        }
    }

    /// <param name="waiting">The solutions so far, by their start and their end, which may be unbound.</param>
    private List<int[]> Extend(
        ILookup<Reached, int[]> waiting,
        List<Reached> ends,
        Position end,
        bool knowsEnd
    )
    {
        var matches = new List<int[]>(ends.Count);
        foreach (var reached in ends)
        {
            var key = knowsEnd ? reached : reached with { Node = Row.Unbound };
            foreach (var row in waiting[key])
            {
                var match = _counter.Copy(row);
                end.TryBind(match, reached.Node);
                matches.Add(match);
            }
        }

        return matches;
    }

    /// <summary>
    /// Between two variables, a path of no edges matches only the nodes of the graph. From a constant it matches that
    /// constant, whether the graph has it or not.
    /// </summary>
    private bool HasFixedEnd() =>
        new[] { walk.Match.Subject, walk.Match.Object }.Any(end =>
            end is not Variable variable
            || walk.KnownNodes.Contains(variable.Name)
            || scope.Substituted.Contains(executor.Slots[variable.Name])
        );

    private async Task<IEnumerable<int>> KeepNodesAsync(int[] starts, Route route)
    {
        // The first links are needed anyway, and whatever has one is in the graph.
        var links = await Task.WhenAll(
            route.FirstSteps.Distinct().Select(step => scope.Graph.ExpandAsync(starts, step))
        );
        var hasLinks = starts
            .Index()
            .ToLookup(start => Array.Exists(links, own => own[start.Index].Length > 0), start => start.Item);
        return hasLinks[true].Concat(await scope.Graph.KeepNodesAsync([.. hasLinks[false]]));
    }

    private async IAsyncEnumerable<List<int[]>> FromEveryNode(List<int[]> rows)
    {
        var route = Route.Of(walk.Match.Path, Direction.Out, executor.Terms);
        var endCount = 0L;
        await foreach (var starts in Starts(route, () => endCount))
        {
            await foreach (var ends in NewWalker().Walk(route, AtStart(starts)))
            {
                endCount += ends.Count;
                List<int[]> matches = [];
                foreach (var (origin, node) in ends)
                {
                    foreach (var row in rows)
                    {
                        var match = row.Copy();
                        if (_subject.TryBind(match, origin) && _object.TryBind(match, node))
                        {
                            matches.Add(_counter.Count(match));
                        }
                    }
                }

                yield return matches;
            }
        }
    }

    /// <summary>
    /// Every node that a match can start from, those that cost least first: a sample if few matches are wanted, then all
    /// that have a first link, and last the others, which only a path of no edges leaves.
    /// </summary>
    private async IAsyncEnumerable<List<int>> Starts(Route route, Func<long> endsSoFar)
    {
        var started = new HashSet<int>();
        var firstSteps = route.FirstSteps.Distinct().ToList();
        if (scope.Wanted < StartsPerLot)
        {
            var size = (int)Batches.SizeFor(scope.Wanted);
            var samples = await Task.WhenAll(firstSteps.Select(step => scope.Graph.OriginsAsync(step, size)));
            yield return [.. samples.SelectMany(sample => sample).Where(started.Add)];
        }

        var origins = await Task.WhenAll(firstSteps.Select(step => scope.Graph.OriginsAsync(step)));
        var unstarted = Batches.Of(() =>
            Task.FromResult<List<int>>([.. origins.SelectMany(own => own).Where(started.Add)])
        );
        await foreach (var lot in Batches.Pace(unstarted, scope.Wanted))
        {
            yield return lot;
        }

        if (!route.MayBeEmpty)
        {
            yield break;
        }

        // Each of the others is a row, so the limit on rows tells how many are worth reading.
        var limit = executor.Budget.Limits.MaxNodes;
        var room = _subject == _object ? limit : limit - endsSoFar() + started.Count;
        var nodes = await scope.Graph.NodesAsync(Math.Max(room, 0))
            ?? throw RowCounter.TooManyRows(executor.Budget);
        yield return [.. nodes.Where(started.Add)];
    }
}
