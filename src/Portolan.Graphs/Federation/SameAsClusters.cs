using System.Collections.Concurrent;

namespace Portolan.Graphs.Federation;

/// <summary>Nodes that <c>owl:sameAs</c> joins, in either direction and through any number of links.</summary>
/// <param name="Representative">The one of the nodes that stands for them all.</param>
internal sealed record SameAsCluster(
    int Representative,
    IReadOnlyList<int> Nodes,
    IReadOnlyList<Triple> Links
);

/// <param name="MaxNodes">The most nodes in one cluster.</param>
/// <param name="Excluded">As for <see cref="GraphView.Excluded"/>. An excluded node is in no cluster.</param>
/// <param name="Preferred">The terms that the request names, which stand for their clusters. Earlier ones come first.</param>
internal sealed record SameAsRules(
    int MaxNodes,
    IReadOnlyList<string> Excluded,
    Func<IEnumerable<Term>> Preferred
);

/// <summary>Finds the clusters of the nodes that one request meets, a frontier at a time.</summary>
/// <remarks>Calls may overlap: two that find the same cluster find it alike.</remarks>
internal sealed class SameAsClusters(IGraphSource source, SameAsRules rules)
{
    public const string Predicate = Owl.Namespace + "sameAs";

    private const int BytesPerNode = 64;

    private static readonly Step[] Steps =
    [
        Step.Named(Direction.Out, Predicate),
        Step.Named(Direction.In, Predicate),
    ];

    // Null for a node that is known to stand alone.
    private readonly ConcurrentDictionary<int, SameAsCluster?> _clusters = new();

    /// <summary>Null if the node stands alone, or has not been resolved.</summary>
    public SameAsCluster? Of(int node) => _clusters.GetValueOrDefault(node);

    public int RepresentativeOf(int node) => Of(node)?.Representative ?? node;

    /// <summary>The distinct nodes of the clusters of these resolved nodes.</summary>
    public int[] AliasesOf(IEnumerable<int> nodes) =>
        [.. nodes.SelectMany(node => Of(node)?.Nodes ?? [node]).Distinct()];

    public async Task ResolveAsync(Visit visit, IEnumerable<int> nodes)
    {
        int[] frontier =
        [
            .. nodes.Where(node => IsResource(node, visit.Terms) && !_clusters.ContainsKey(node)).Distinct(),
        ];
        if (frontier.Length == 0)
        {
            return;
        }

        var graph = new GraphView(source, visit) { Excluded = rules.Excluded };
        var groups = frontier.ToDictionary(node => node, node => new Group(node));
        while (frontier.Length > 0)
        {
            var found = Join(groups, await FindLinksAsync(graph, frontier));
            foreach (
                var runaway in frontier
                    .Where(node => IsRunaway(groups[node]))
                    .DistinctBy(node => groups[node])
            )
            {
                visit.Budget.MarkIncomplete(TooLarge(visit.Terms[groups[runaway].Nodes[0]]));
            }

            frontier = [.. found.Where(node => !IsRunaway(groups[node]))];
        }

        visit.Budget.Hold((long)BytesPerNode * groups.Count);
        Keep(groups.Values.Distinct(), visit.Terms);
    }

    private static bool IsResource(int node, TermTable terms) =>
        node != IGraphSource.Unbound && terms[node].Kind is TermKind.Iri or TermKind.Blank;

    private static async Task<IEnumerable<Triple>> FindLinksAsync(GraphView graph, int[] frontier)
    {
        var expansions = await Task.WhenAll(
            Steps.Select(async step => new Expansion(step, frontier, await graph.ExpandAsync(frontier, step)))
        );
        return expansions
            .SelectMany(Expansions.Triples)
            .Where(link => link.Subject != link.Target && IsResource(link.Target, graph.Terms));
    }

    /// <summary>Merges the groups at the ends of each link.</summary>
    /// <returns>The nodes that were in no group.</returns>
    private static List<int> Join(Dictionary<int, Group> groups, IEnumerable<Triple> links)
    {
        List<int> found = [];
        foreach (var link in links)
        {
            var larger = GroupOf(link.Subject);
            var smaller = GroupOf(link.Target);
            if (larger.Nodes.Count < smaller.Nodes.Count)
            {
                (larger, smaller) = (smaller, larger);
            }

            if (larger != smaller)
            {
                larger.Nodes.AddRange(smaller.Nodes);
                larger.Links.AddRange(smaller.Links);
                smaller.Nodes.ForEach(node => groups[node] = larger);
            }

            larger.Links.Add(link);
        }

        return found;

        Group GroupOf(int node)
        {
            if (!groups.TryGetValue(node, out var group))
            {
                group = new Group(node);
                groups[node] = group;
                found.Add(node);
            }

            return group;
        }
    }

    private bool IsRunaway(Group group) => group.Nodes.Count > rules.MaxNodes;

    private PortolanException TooLarge(Term node) =>
        new(
            Fault.TooLarge,
            $"owl:sameAs joins {node} with more than {rules.MaxNodes} nodes (the limit max-same-as). exclude cuts such a cluster."
        );

    /// <summary>In a partial answer, the nodes of a runaway group stand alone.</summary>
    private void Keep(IEnumerable<Group> groups, TermTable terms)
    {
        var ranks = rules
            .Preferred()
            .Select(terms.Intern)
            .Distinct()
            .Index()
            .ToDictionary(node => node.Item, node => node.Index);
        foreach (var group in groups)
        {
            var isCluster = group.Nodes.Count > 1 && !IsRunaway(group);
            var cluster = isCluster ? ClusterOf(group) : null;
            group.Nodes.ForEach(node => _clusters.TryAdd(node, cluster));
        }

        SameAsCluster ClusterOf(Group group)
        {
            var nodes = terms.Sort(group.Nodes);
            var representative = nodes.MinBy(node =>
                (ranks.GetValueOrDefault(node, int.MaxValue), terms[node].IsBlank)
            );
            return new SameAsCluster(representative, nodes, [.. group.Links.Distinct()]);
        }
    }

    private sealed class Group(int first)
    {
        public List<int> Nodes { get; } = [first];

        public List<Triple> Links { get; } = [];
    }
}
