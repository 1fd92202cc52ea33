using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>An extent, or a sample of one, whose instances are at hand. It counts by fetching their links.</summary>
internal sealed class ListedExtent(FacetScope scope, ComplexClass query, IReadOnlyCollection<int> instances)
    : IExtent
{
    private const long BytesPerPair = 32;

    public IReadOnlyCollection<int> Instances => instances;

    private GraphView Graph => scope.Graph;

    private TermTable Terms => scope.Terms;

    /// <summary>Linked Data can tell what links to a node only in part.</summary>
    private bool CountsIncoming => scope.Engine != Engine.LinkedData || Graph.Budget.Limits.AllowPartial;

    /// <summary>Finds the instances by steps through the source.</summary>
    public static async Task<ListedExtent> WalkAsync(FacetScope scope, ComplexClass query) =>
        new(scope, query, await scope.Walker.ExtentAsync(scope.Normalise(query)));

    public Task<InstancePage> PageAsync(Paging page)
    {
        var sorted = InstancePage.Sort(instances, Terms);
        return Task.FromResult(new InstancePage([.. page.Of(sorted)]));
    }

    public async Task<Tally> TallyAsync(
        IReadOnlyList<ComplexProperty> chain,
        IReadOnlyList<ComplexClass> probes
    )
    {
        var instancesAt = await InstancesByEndAsync(chain);
        int[] ends = [.. instancesAt.Select(end => end.Key)];
        var sides = await Task.WhenAll(
            LinksAsync(ends, Direction.Out),
            LinksAsync(CountsIncoming ? ends : [], Direction.In)
        );
        var outgoing = sides[0];
        var incoming = sides[1];

        var probeCounts = new List<long>();
        foreach (var probe in probes)
        {
            var matching = await scope.Walker.ExtentAsync(scope.Normalise(query, probe), instances);
            probeCounts.Add(matching.Count);
        }

        var type = Terms.Intern(Rdf.Type);
        var typings = outgoing.Where(each => each.Link.Predicate == type);
        return new Tally(
            instancesAt.SelectMany(ofEnd => ofEnd).Distinct().Count(),
            Count(typings.Select(each => (each.Link.Node, each.End)), instancesAt, scope.Hierarchy.Classes),
            Count(
                outgoing.Select(each => (each.Link.Predicate, each.End)),
                instancesAt,
                scope.Hierarchy.Properties
            ),
            Count(
                incoming.Select(each => (each.Link.Predicate, each.End)),
                instancesAt,
                scope.Hierarchy.Properties
            ),
            [.. probeCounts]
        );
    }

    public async Task<List<ValueCount>> ValuesAsync(
        IReadOnlyList<ComplexProperty> chain,
        Paging page,
        string? text
    )
    {
        var instancesAt = await InstancesByEndAsync(chain);
        var values = Terms.Sort(instancesAt.Select(end => end.Key).Where(value => !Terms[value].IsBlank));
        if (text is not null)
        {
            values = await HoldingAsync(values, text);
        }

        var commonestFirst = values
            .Select(value => new ValueCount(value, instancesAt[value].Count()))
            .OrderByDescending(each => each.Count);
        return [.. page.Of(commonestFirst)];
    }

    private async Task<IEnumerable<(int End, Link Link)>> LinksAsync(int[] ends, Direction direction)
    {
        var links = await Graph.ExpandAsync(ends, Step.Any(direction, Reach.All, Graph.Excluded));
        return ends.SelectMany((end, position) => links[position].Select(link => (end, link)));
    }

    /// <summary>For each class or property, and each above it, the distinct instances that lead to an end that has it.</summary>
    private Dictionary<string, long> Count(
        IEnumerable<(int Key, int End)> uses,
        ILookup<int, int> instancesAt,
        Taxonomy taxonomy
    )
    {
        var endsByIri = uses.GroupBy(use => use.Key, use => use.End)
            .Where(ends => Terms[ends.Key].IsIri && !scope.IsHiddenSystemTerm(Terms[ends.Key].Value))
            .ToDictionary(ends => Terms[ends.Key].Value, ends => ends.Distinct().ToArray());
        var counts = new Dictionary<string, long>();
        foreach (var (broader, narrower) in taxonomy.GroupUnderBroader(endsByIri.Keys))
        {
            var ends = narrower.SelectMany(iri => endsByIri[iri]);
            counts[broader] = ends.SelectMany(end => instancesAt[end]).Distinct().Count();
        }

        return counts;
    }

    /// <summary>The values that hold the text, or have a label that does.</summary>
    private async Task<int[]> HoldingAsync(int[] values, string text)
    {
        var labels = await Graph.ExpandAsync(values, Step.Named(Direction.Out, scope.LabelIris));
        return
        [
            .. values.Where(
                (value, position) => Holds(value) || labels[position].Any(label => Holds(label.Node))
            ),
        ];

        bool Holds(int term) => Terms[term].Value.Contains(text, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>For each end of the chain, the instances that lead to it.</summary>
    private async Task<ILookup<int, int>> InstancesByEndAsync(IReadOnlyList<ComplexProperty> chain)
    {
        var instancesAt = instances.ToLookup(instance => instance);
        foreach (var property in chain)
        {
            var successorsOf = await scope.Walker.FollowAsync(
                [.. instancesAt.Select(end => end.Key)],
                property
            );
            instancesAt = Advance(instancesAt, successorsOf);
        }

        return instancesAt;
    }

    private ILookup<int, int> Advance(ILookup<int, int> instancesAt, Func<int, IEnumerable<int>> successorsOf)
    {
        var budget = Graph.Budget;
        var pairs = new HashSet<(int End, int Instance)>();
        foreach (var atNode in instancesAt)
        {
            foreach (var end in successorsOf(atNode.Key))
            {
                var before = pairs.Count;
                pairs.UnionWith(atNode.Select(instance => (end, instance)));
                budget.Hold(BytesPerPair * (pairs.Count - before));
                budget.Token.ThrowIfCancellationRequested();
                if (pairs.Count > budget.Limits.MaxNodes)
                {
                    throw budget.TooManyNodes();
                }
            }
        }

        return pairs.ToLookup(pair => pair.End, pair => pair.Instance);
    }
}
