using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>An extent, or a sample of one, whose instances are at hand. It counts by fetching their links.</summary>
internal sealed class ListedExtent(FacetScope scope, ComplexClass query, IReadOnlyCollection<int> instances)
    : IExtent
{
    private GraphView Graph => scope.Graph;

    public Task<ListedExtent> ListAsync() => Task.FromResult(this);

    public Task<int[]> PageAsync(Paging page) =>
        Task.FromResult<int[]>([.. Ordered(instances, Graph.Terms).Skip(page.Offset).Take(page.Limit)]);

    public static IEnumerable<int> Ordered(IEnumerable<int> nodes, TermTable terms) =>
        terms.Sort(nodes).OrderBy(node => terms[node].Kind);

    public async Task<Tally> TallyAsync(
        IReadOnlyList<ComplexProperty> chain,
        IReadOnlyList<ComplexClass> probes
    )
    {
        var owners = await OwnersAsync(chain);
        int[] ends = [.. owners.Select(end => end.Key)];
        var directions =
            await Graph.IdentifyAsync() == Engine.LinkedData && !Graph.Budget.Limits.AllowPartial
                ? [Direction.Out]
                : Enum.GetValues<Direction>();
        var sides = await Task.WhenAll(
            directions.Select(direction =>
                Graph.ExpandAsync(ends, Step.Any(direction, Reach.All, Graph.Excluded))
            )
        );
        var (type, counts) = (Graph.Terms.Intern(Rdf.Type), new List<long>());
        foreach (var probe in probes)
        {
            counts.Add((await scope.Walker.ExtentAsync(scope.Normalise(query, probe), instances)).Count);
        }

        return new Tally(
            owners.SelectMany(own => own).Distinct().Count(),
            Count(sides[0], link => link.Predicate == type ? link.Node : -1, scope.Hierarchy.Classes),
            Count(sides[0], link => link.Predicate, scope.Hierarchy.Properties),
            Count(sides.ElementAtOrDefault(1) ?? [], link => link.Predicate, scope.Hierarchy.Properties),
            [.. counts]
        );

        Dictionary<string, long> Count(Link[][] links, Func<Link, int> keyOf, Taxonomy taxonomy) =>
            ends.Zip(links)
                .SelectMany(
                    end => end.Second.Select(keyOf).Distinct(),
                    (end, key) => (Key: key, End: end.First)
                )
                .GroupBy(pair => pair.Key, pair => pair.End)
                .Where(direct => direct.Key >= 0 && Graph.Terms[direct.Key].IsIri)
                .SelectMany(
                    direct => taxonomy.Above(Graph.Terms[direct.Key].Value),
                    (direct, iri) => (Iri: iri, Ends: direct)
                )
                .GroupBy(pair => pair.Iri, pair => pair.Ends)
                .ToDictionary(
                    all => all.Key,
                    all =>
                        all.SelectMany(direct => direct).SelectMany(end => owners[end]).Distinct().LongCount()
                );
    }

    public async Task<List<(int Value, long Count)>> ValuesAsync(
        IReadOnlyList<ComplexProperty> chain,
        Paging page,
        string? text
    )
    {
        var owners = await OwnersAsync(chain);
        var values = Graph.Terms.Sort(
            owners.Select(end => end.Key).Where(value => !Graph.Terms[value].IsBlank)
        );
        if (text is not null)
        {
            var labels = await Graph.ExpandAsync(values, Step.Named(Direction.Out, scope.LabelIris));
            values = [.. values.Where((value, i) => Holds(value) || labels[i].Any(link => Holds(link.Node)))];
        }

        return
        [
            .. values
                .Select(value => (value, Count: owners[value].LongCount()))
                .OrderByDescending(each => each.Count)
                .Skip(page.Offset)
                .Take(page.Limit),
        ];

        bool Holds(int term) => Graph.Terms[term].Value.Contains(text, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>For each end of the chain, the instances that lead to it.</summary>
    private async Task<ILookup<int, int>> OwnersAsync(IReadOnlyList<ComplexProperty> chain)
    {
        var owners = instances.ToLookup(instance => instance);
        foreach (var property in chain)
        {
            var (next, pairs) = (
                await scope.Walker.FollowAsync([.. owners.Select(end => end.Key)], property),
                new HashSet<(int End, int Owner)>()
            );
            foreach (var own in owners)
            {
                var before = pairs.Count;
                pairs.UnionWith(
                    next(own.Key)
                        .SelectMany(_ => own, (end, owner) => (end, owner))
                        .Take(Graph.Budget.Limits.MaxNodes + 1)
                );
                Graph.Budget.Hold(32L * (pairs.Count - before));
                Graph.Budget.Token.ThrowIfCancellationRequested();
                if (pairs.Count > Graph.Budget.Limits.MaxNodes)
                {
                    throw Graph.Budget.TooManyNodes();
                }
            }

            owners = pairs.ToLookup(pair => pair.End, pair => pair.Owner);
        }

        return owners;
    }
}
