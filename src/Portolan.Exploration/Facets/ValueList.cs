using Portolan.Exploration.Facets.Extents;

namespace Portolan.Exploration.Facets;

/// <summary>The values under an open property: a page of them, or for <c>opt trans</c> the taxonomy that they form.</summary>
/// <param name="newTerm">Makes the index term of a value, given its count.</param>
internal sealed class ValueList(
    FacetScope scope,
    ViewRequest request,
    ComplexProperty[] chain,
    Func<ResourceClass, long, IndexTerm> newTerm
)
{
    // A taxonomy of no more values than this comes whole.
    private const int SmallTaxonomy = 300;

    private ComplexClass LastExpanded => request.Expanded[^1];

    private bool IsLastExpanded => FacetIndex.ChainOf(LastExpanded).SequenceEqual(chain);

    private Paging FirstPage => request.ValuePage with { Offset = 0 };

    private Paging Page => IsLastExpanded ? request.ValuePage : FirstPage;

    private string? Text => IsLastExpanded ? request.ValueText : null;

    /// <param name="property">The term that the values go under. It is told where their next page starts.</param>
    public Task<List<IndexTerm>> ReadAsync(IExtent extent, IndexTerm property)
    {
        var formsTaxonomy =
            chain[^1] is { Optional: true, Transitive: true, Orientation: not Orientation.Both };
        return formsTaxonomy && Text is null
            ? ReadTaxonomyAsync(extent, property)
            : ReadPageAsync(extent, property);
    }

    private static List<IndexTerm> Cut(List<IndexTerm> terms, Paging page, IndexTerm parent)
    {
        var hasMore = terms.Count - page.Offset > page.Limit;
        parent.NextValues = hasMore ? page.Offset + page.Limit : null;
        return [.. page.Of(terms)];
    }

    private async Task<List<IndexTerm>> ReadPageAsync(IExtent extent, IndexTerm property)
    {
        var withOneMore = Page with { Limit = Math.Min(Page.Limit, int.MaxValue - 1) + 1 };
        var values = await extent.ValuesAsync(chain, withOneMore, Text);
        property.NextValues = values.Count > Page.Limit ? Page.Offset + Page.Limit : null;
        return [.. values.Take(Page.Limit).Where(CanBeNamed).Select(TermOf)];
    }

    private async Task<List<IndexTerm>> ReadTaxonomyAsync(IExtent extent, IndexTerm property)
    {
        var values = (await extent.ValuesAsync(chain, Paging.All, text: null)).FindAll(CanBeNamed);
        var broaderOf = await scope.Walker.FollowAsync(
            [.. values.Select(each => each.Value)],
            chain[^1].OneStep
        );
        var roots = IndexForest.Arrange(values.ConvertAll(each => (each.Value, TermOf(each))), broaderOf);
        if (values.Count > SmallTaxonomy)
        {
            foreach (var root in roots)
            {
                CloseUnlessExpanded(root);
            }
        }

        return Cut(roots, LastExpanded == property.Term ? Page : FirstPage, property);
    }

    /// <summary>Keeps a value's children only if it, or a value beneath it, was asked for.</summary>
    /// <returns>Whether it stays open.</returns>
    private bool CloseUnlessExpanded(IndexTerm value)
    {
        var isOpen = request.Expanded.Contains(value.Term);
        foreach (var child in value.Children)
        {
            isOpen |= CloseUnlessExpanded(child);
        }

        if (!isOpen)
        {
            value.Expandable = value.Children.Count > 0;
            value.Children = [];
        }
        else if (value.Term == LastExpanded)
        {
            value.Children = Cut(value.Children, Page, value);
        }

        return isOpen;
    }

    /// <summary>A triple term may hold a blank node.</summary>
    private bool CanBeNamed(ValueCount each) => !scope.Terms[each.Value].HasBlank;

    private IndexTerm TermOf(ValueCount each) =>
        newTerm(new ResourceClass(scope.Terms[each.Value]), each.Count);
}
