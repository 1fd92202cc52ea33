using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>The instances of a query, and how many of them have what at the end of a chain of properties.</summary>
internal interface IExtent
{
    /// <param name="probes">Further classes, for each of which to count the instances of the query and it.</param>
    Task<Tally> TallyAsync(IReadOnlyList<ComplexProperty> chain, IReadOnlyList<ComplexClass> probes);

    /// <summary>The commonest values first. Blank nodes are left out, since no query can name them.</summary>
    Task<List<(int Value, long Count)>> ValuesAsync(
        IReadOnlyList<ComplexProperty> chain,
        Paging page,
        string? text
    );

    Task<int[]> PageAsync(Paging page);

    Task<ListedExtent> ListAsync();
}

internal readonly record struct Paging(int Offset, int Limit);

/// <summary>Counts of distinct instances. Those of a class or property include its subclasses or subproperties.</summary>
/// <param name="Total">The instances from which the chain leads anywhere.</param>
internal sealed record Tally(
    long Total,
    Dictionary<string, long> Classes,
    Dictionary<string, long> Outgoing,
    Dictionary<string, long> Incoming,
    long[] Probes
);

/// <summary>What the parts of one view share.</summary>
internal sealed record FacetScope(
    GraphView Graph,
    Hierarchy Hierarchy,
    FacetSettings Settings,
    IReadOnlyList<string> LabelIris
)
{
    public BranchWalker Walker => new(Graph, Hierarchy);

    public NormalForm Normalise(params IEnumerable<ComplexClass> classes) =>
        new(ComplexClass.And(classes), Settings.MaxBranches);
}
