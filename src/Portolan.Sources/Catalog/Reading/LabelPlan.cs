using System.Text.Json.Serialization;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>The labels that are still to be read. It is saved with the index, so that an interrupted build goes on from it.</summary>
internal sealed class LabelPlan
{
    public required IReadOnlyList<LabelPath> Paths { get; init; }

    /// <summary>The slices to read, in order. Each label comes in one slice, with all the classes of its node.</summary>
    public List<NodeSlice> Pending { get; set; } = [];

    /// <summary>Whether nodes that have neither a label nor a type are read too.</summary>
    public bool HasEveryNode { get; set; }

    /// <summary>Whether many rows travel in one text, to get past the endpoint's row cap.</summary>
    public bool IsPacked { get; set; }

    /// <summary>Whether nothing has been left out so far.</summary>
    public bool IsWhole { get; set; } = true;

    public int SlicesRead { get; set; }

    public long Labels { get; set; }

    [JsonIgnore]
    public double Progress => (double)SlicesRead / Math.Max(1, SlicesRead + Pending.Count);

    public void FinishSlice()
    {
        Pending.RemoveAt(0);
        SlicesRead++;
    }

    public void ReplaceSlice(IEnumerable<NodeSlice> parts)
    {
        Pending.RemoveAt(0);
        Pending.InsertRange(0, parts);
    }

    public void SkipSlice()
    {
        IsWhole = false;
        FinishSlice();
    }

    public void SkipTheRest()
    {
        IsWhole = false;
        Pending.Clear();
    }
}

/// <summary>A set of nodes that one query can read.</summary>
[JsonDerivedType(typeof(AllNodes), "all")]
[JsonDerivedType(typeof(NumberedNodes), "numbered")]
[JsonDerivedType(typeof(HashedNodes), "hashed")]
[JsonDerivedType(typeof(PagedNodes), "paged")]
[JsonDerivedType(typeof(BlankNodes), "blank")]
[JsonDerivedType(typeof(SampledNodes), "sampled")]
internal abstract record NodeSlice;

internal sealed record AllNodes : NodeSlice;

/// <summary>The nodes whose internal numbers lie in some ranges: Virtuoso's IRI ids, or a file's term ids.</summary>
/// <param name="Starts">The first number of each range.</param>
/// <param name="Length">The length of every range, a power of two.</param>
/// <param name="Rows">How many rows the store counted in them, if that is known.</param>
internal sealed record NumberedNodes(IReadOnlyList<long> Starts, long Length, long? Rows = null) : NodeSlice;

/// <summary>The IRIs whose hash lies in a range.</summary>
internal sealed record HashedNodes(HashRange Range) : NodeSlice;

/// <summary>The IRIs in one page of the triples of a label's path, or of <c>rdf:type</c>, in the engine's own order.</summary>
/// <param name="Kind">As in <see cref="LabelBranch"/>.</param>
/// <param name="IsLast">Whether the page goes on to the end, however many rows it has.</param>
internal sealed record PagedNodes(int Kind, long Offset, long Length, bool IsLast) : NodeSlice
{
    public string Window => IsLast ? $"OFFSET {Offset}" : $"LIMIT {Length} OFFSET {Offset}";
}

internal sealed record BlankNodes : NodeSlice;

/// <summary>The first few nodes that a pattern binds to <c>?s</c>.</summary>
internal sealed record SampledNodes(string Pattern) : NodeSlice;
