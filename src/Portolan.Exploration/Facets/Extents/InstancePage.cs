using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

internal sealed record InstancePage(int[] Nodes)
{
    public static InstancePage Empty { get; } = new([]);

    /// <summary>The labels of its blank nodes, if they came with the page because no later query could ask for them.</summary>
    public IReadOnlyDictionary<int, Term>? BlankLabels { get; init; }

    /// <summary>IRIs, then blank nodes, then literals, each in the order of their ids.</summary>
    public static IEnumerable<int> Sort(IEnumerable<int> nodes, TermTable terms) =>
        terms.Sort(nodes).OrderBy(node => terms[node].Kind);
}
