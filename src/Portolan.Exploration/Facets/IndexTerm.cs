namespace Portolan.Exploration.Facets;

internal enum IndexTermKind
{
    Class,
    Property,
    Value,
    Variable,
}

/// <summary>A class that some instances of a view belong to.</summary>
/// <param name="Leaf">The last part of the term, which is what tells it from its parent.</param>
/// <param name="Intent">Whether all the instances belong to it.</param>
internal sealed record IndexTerm(
    IndexTermKind Kind,
    ComplexClass Term,
    ComplexClass Leaf,
    long Count,
    bool Intent
)
{
    public List<IndexTerm> Children { get; set; } = [];

    /// <summary>Whether <c>expand</c> would show more.</summary>
    public bool Expandable { get; set; }

    /// <summary>The <c>value-offset</c> of the next page of its values.</summary>
    public int? NextValues { get; set; }

    public IEnumerable<IndexTerm> SelfAndDescendants() =>
        Children.SelectMany(child => child.SelfAndDescendants()).Prepend(this);
}
