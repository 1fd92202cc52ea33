using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>The fewest nested graphs from which all of a graphset can be reached (Definition 7).</summary>
/// <param name="IsUnique">Whether no other choice would do.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record GraphsetCore(IReadOnlyList<Term> Members, bool IsUnique)
{
    public bool IsSingleSource => Members.Count == 1;

    /// <summary>One member from each component of the nesting graph that no other component leads to.</summary>
    /// <param name="preferred">The members to choose where there is a choice. Otherwise the first by name.</param>
    public static GraphsetCore Of(Graphset graphset, IEnumerable<Term>? preferred = null)
    {
        var byName = graphset.Graphs.Keys.OrderBy(name => name.Id, StringComparer.Ordinal);
        var preferredFirst = (preferred ?? []).Where(graphset.Graphs.ContainsKey);
        Term[] names = [.. preferredFirst.Union(byName)];
        var numbers = names.Index().ToDictionary(name => name.Item, name => name.Index);
        var nesting = new Adjacency(
            names.Length,
            from graph in graphset.Graphs
            from edge in graph.Value
            where numbers.ContainsKey(edge.Node)
            select (numbers[graph.Key], numbers[edge.Node])
        );
        var components = new StrongComponents(nesting);
        var entered = nesting
            .Edges()
            .Where(edge => components[edge.From] != components[edge.To])
            .Select(edge => components[edge.To])
            .ToHashSet();
        var sources = names
            .GroupBy(name => components[numbers[name]])
            .Where(component => !entered.Contains(component.Key))
            .ToList();
        return new GraphsetCore(
            [.. sources.Select(component => component.First())],
            sources.TrueForAll(component => component.Count() == 1)
        );
    }
}
