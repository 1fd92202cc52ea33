namespace Portolan.Exploration.Facets.Grammar;

internal enum NameRole
{
    Resource,
    Class,
    Property,
}

/// <summary>A name without a prefix, where it stands in a query.</summary>
/// <param name="Under">For a resource, the property that leads to it.</param>
internal sealed record BareName(string Text, int Position, NameRole Role, ComplexProperty? Under = null);
