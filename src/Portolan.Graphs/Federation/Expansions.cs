namespace Portolan.Graphs.Federation;

internal static class Expansions
{
    public static IEnumerable<Triple> Triples(this Expansion expansion) =>
        expansion
            .Nodes.Zip(expansion.Links)
            .SelectMany(node => node.Second, (node, link) => link.From(node.First, expansion.Step.Direction));

    /// <summary>For each node of the frontier, the distinct links that any of the expansions give it.</summary>
    public static Link[][] Unite(this IEnumerable<Expansion> expansions, IEnumerable<int> frontier)
    {
        var shares = expansions
            .SelectMany(expansion => expansion.Nodes.Zip(expansion.Links))
            .Where(node => node.Second.Length > 0)
            .ToLookup(node => node.First, node => node.Second);
        return [.. frontier.Select(node => Unite([.. shares[node]]))];
    }

    /// <summary>The expansions as one, of every node that any of them has.</summary>
    public static Expansion Unite(this IReadOnlyList<Expansion> expansions, Step step)
    {
        int[] nodes = [.. expansions.SelectMany(expansion => expansion.Nodes).Distinct()];
        return new Expansion(step, nodes, expansions.Unite(nodes));
    }

    private static Link[] Unite(List<Link[]> shares) =>
        shares is [var only] ? only : [.. shares.SelectMany(links => links).Distinct()];
}
