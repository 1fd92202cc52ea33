namespace Portolan.Exploration.Facets.Extents;

/// <summary>The instances of a query, and how many of them have what at the end of a chain of properties.</summary>
internal interface IExtent
{
    /// <param name="probes">Further classes, for each of which to count the instances of the query and it.</param>
    Task<Tally> TallyAsync(IReadOnlyList<ComplexProperty> chain, IReadOnlyList<ComplexClass> probes);

    /// <summary>The commonest values first. Blank nodes are left out, since no query can name them.</summary>
    /// <param name="text">What a value or its label must hold, if anything.</param>
    Task<List<ValueCount>> ValuesAsync(IReadOnlyList<ComplexProperty> chain, Paging page, string? text);

    /// <summary>Some of the instances: IRIs, then blank nodes, then literals.</summary>
    Task<InstancePage> PageAsync(Paging page);

    /// <summary>Adds to a view that was made from this extent what a reader must know about its counts.</summary>
    FacetView Qualify(FacetView view) => view;
}

internal readonly record struct Paging(int Offset, int Limit)
{
    public static Paging All { get; } = new(0, int.MaxValue);

    public IEnumerable<T> Of<T>(IEnumerable<T> items) => items.Skip(Offset).Take(Limit);
}

/// <param name="Count">The instances that have the value.</param>
internal readonly record struct ValueCount(int Value, long Count);

/// <summary>Counts of distinct instances. Those of a class or property include its subclasses or subproperties.</summary>
/// <param name="Total">The instances from which the chain leads anywhere.</param>
internal sealed record Tally(
    long Total,
    Dictionary<string, long> Classes,
    Dictionary<string, long> Outgoing,
    Dictionary<string, long> Incoming,
    long[] Probes
);
