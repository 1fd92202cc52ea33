namespace Portolan.Graphs.Catalog;

/// <summary>How a label fits the text that was searched for, best first. Case and accents never matter.</summary>
internal enum LabelFit
{
    /// <summary>The label is the text.</summary>
    Exact,

    /// <summary>Each word of the text is a word of the label, in any order.</summary>
    Words,

    /// <summary>Each word of the text starts a word of the label.</summary>
    Prefixes,

    /// <summary>Each word of the text is somewhere inside a word of the label.</summary>
    Inside,

    /// <summary>Some words fit only with a typo. Such labels are given only if no label fits better.</summary>
    Typos,
}

/// <param name="Limit">The most nodes to find.</param>
internal sealed record LabelQuery(string Text, int Limit)
{
    /// <summary>If there are any, only direct instances of one of these classes are found.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>The worst fit that is of use.</summary>
    public LabelFit Loosest { get; init; } = LabelFit.Typos;
}

/// <summary>A node, with the label of it that fits best. The store may have lost the node since the index was built.</summary>
/// <param name="Predicate">What gives the node this label. Null if it has no label, and was found by its local name.</param>
/// <param name="Links">A number of incoming triples that the node has at least; 0 unless it is among the most linked.</param>
internal sealed record LabelHit(
    Term Node,
    Term Label,
    string? Predicate,
    LabelFit Fit,
    IReadOnlyList<string> Classes,
    long Links
);

/// <summary>The labels of a store, for search.</summary>
internal interface ILabelIndex
{
    long Count { get; }

    /// <summary>Whether it holds every label of <see cref="Predicates"/> and every typed node, and not only a sample.</summary>
    bool IsWhole { get; }

    /// <summary>The predicates whose labels were read.</summary>
    IReadOnlyList<string> Predicates { get; }

    /// <summary>Distinct nodes: by fit, then the most linked, then those with the shortest label.</summary>
    /// <returns>Null if the index turned out to be damaged. It is then rebuilt.</returns>
    IReadOnlyList<LabelHit>? Search(LabelQuery query, CancellationToken cancellation);

    /// <summary>The first IRIs among the instances of a class, or among all indexed nodes, in the order of code points.</summary>
    /// <returns>Null if the index turned out to be damaged.</returns>
    IReadOnlyList<Term>? FirstNodes(string? ofClass, int count);
}
