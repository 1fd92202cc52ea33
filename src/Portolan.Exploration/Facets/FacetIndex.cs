using Portolan.Exploration.Facets.Extents;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <param name="Kind"><c>class</c>, <c>property</c>, <c>value</c> or <c>variable</c>.</param>
/// <param name="Leaf">The last part of the term, which is what tells it from its parent.</param>
internal sealed record IndexTerm(string Kind, ComplexClass Term, ComplexClass Leaf, long Count, bool Intent)
{
    public List<IndexTerm> Children { get; } = [];

    /// <summary>Whether <c>expand</c> would show more.</summary>
    public bool Expandable { get; set; }

    /// <summary>The <c>value-offset</c> of the next page of its values.</summary>
    public int? NextValues { get; set; }
}

/// <summary>Builds the index of an extent (section 4.2): a tree that is open along the terms that were asked for.</summary>
internal sealed class FacetIndex(
    FacetScope scope,
    IExtent extent,
    ComplexClass query,
    IReadOnlyList<ComplexClass> expanded
)
{
    // A taxonomy of no more values than this comes whole. JSON parsers limit how deep it can go.
    private const int SmallTaxonomy = 300;
    private const int DeepestLevel = 20;

    public ComplexProperty? Within { get; init; }

    public Paging ValuePage { get; init; }

    public string? ValueText { get; init; }

    /// <summary>The size of the extent, once the index is built.</summary>
    public long Count { get; private set; }

    public async Task<List<IndexTerm>> BuildAsync() => (await LevelAsync([])).Terms;

    private static List<ComplexProperty> ChainOf(ComplexClass term) =>
        [.. term.Descendants.OfType<Restriction>().Select(step => step.Property)];

    /// <summary>Hangs each item beneath the first of its broader ones, breadth first, so that cycles end.</summary>
    private static List<IndexTerm> Arrange<T>(
        List<(T Key, IndexTerm Term)> items,
        Func<T, IEnumerable<T>> broader
    )
        where T : notnull
    {
        var present = items.ToDictionary();
        var narrower = items
            .SelectMany(
                item => broader(item.Key).Where(present.ContainsKey).Except([item.Key]),
                (item, above) => (above, item)
            )
            .ToLookup(pair => pair.above, pair => pair.item);
        var inner = narrower.SelectMany(group => group, (_, item) => item.Key).ToHashSet();
        var (roots, placed) = (new List<IndexTerm>(), new HashSet<T>());
        foreach (
            var root in items.OrderBy(item => inner.Contains(item.Key)).Where(item => placed.Add(item.Key))
        )
        {
            roots.Add(root.Term);
            for (
                var open = new Queue<(T Key, int Level)>([(root.Key, 1)]);
                open.TryDequeue(out var parent) && parent.Level < DeepestLevel;

            )
            {
                foreach (var (key, term) in narrower[parent.Key].Where(item => placed.Add(item.Key)))
                {
                    present[parent.Key].Children.Add(term);
                    open.Enqueue((key, parent.Level + 1));
                }
            }
        }

        return roots;
    }

    private IndexTerm Term(string kind, IEnumerable<ComplexProperty> chain, ComplexClass leaf, long count) =>
        new(kind, leaf.Under(chain), leaf, count, count == Count) { Expandable = kind == "property" };

    /// <summary>The variables, classes and properties at the end of a chain.</summary>
    private async Task<(long Total, List<IndexTerm> Terms)> LevelAsync(ComplexProperty[] chain)
    {
        // With a variable, a term and its negation can both hold of one instance, so each is counted.
        ComplexClass[] variables = [.. query.Variables.Distinct().Select(name => new VariableClass(name))];
        var tally = await extent.TallyAsync(
            chain,
            [
                .. variables.SelectMany(variable =>
                    new[] { variable.Under(chain), new NotClass(variable.Under(chain)) }
                ),
            ]
        );
        Count = chain.Length == 0 ? tally.Total : Count;

        var properties = new Dictionary<ComplexProperty, IndexTerm>();
        List<IndexTerm> terms =
        [
            .. variables
                .Select(
                    (variable, i) =>
                        Term("variable", chain, variable, tally.Probes[2 * i]) with
                        {
                            Intent = tally.Probes[(2 * i) + 1] == 0,
                        }
                )
                .Where(term => term.Count > 0 || !term.Intent),
            .. Tree(tally.Classes, scope.Hierarchy.Classes, (iri, count) =>
                Term("class", chain, new TypeClass(iri), count)
            ),
            .. Tree(tally.Outgoing, scope.Hierarchy.Properties, (iri, count) =>
                Property(new(iri, Orientation.Forward), count)
            ),
            .. Tree(tally.Incoming, scope.Hierarchy.Properties, (iri, count) =>
                Property(new(iri, Orientation.Backward), count)
            ),
        ];
        if (Within is not null && properties.ContainsKey(Within.OneStep) && chain.LastOrDefault() != Within)
        {
            terms.Add(Property(Within, tally.Total));
        }

        foreach (
            var next in expanded
                .Select(ChainOf)
                .Where(open => open.Count > chain.Length && open.Take(chain.Length).SequenceEqual(chain))
                .Select(open => open[chain.Length])
                .Distinct()
        )
        {
            var (total, children) = await LevelAsync([.. chain, next]);
            terms.AddRange(properties.ContainsKey(next) || total == 0 ? [] : [Property(next, total)]);
            if (properties.GetValueOrDefault(next) is { } parent)
            {
                parent.Expandable = false;
                parent.Children.AddRange([.. await ValuesAsync([.. chain, next], parent), .. children]);
            }
        }

        return (tally.Total, terms);

        IndexTerm Property(ComplexProperty property, long count) =>
            properties[property] = Term(
                "property",
                chain,
                new Restriction(property, ComplexClass.Top),
                count
            );

        static List<IndexTerm> Tree(
            Dictionary<string, long> counts,
            Taxonomy taxonomy,
            Func<string, long, IndexTerm> term
        ) =>
            Arrange(
                [
                    .. counts
                        .OrderByDescending(each => each.Value)
                        .ThenBy(each => each.Key, StringComparer.Ordinal)
                        .Select(each => (each.Key, term(each.Key, each.Value))),
                ],
                iri => taxonomy.Broader[iri]
            );
    }

    private async Task<List<IndexTerm>> ValuesAsync(ComplexProperty[] chain, IndexTerm parent)
    {
        // Paging and the text apply to the term that was named last.
        var (page, text) = ChainOf(expanded[^1]).SequenceEqual(chain)
            ? (ValuePage, ValueText)
            : (ValuePage with { Offset = 0 }, null);
        if (
            chain[^1] is not { Optional: true, Transitive: true, Orientation: not Orientation.Both }
            || text is not null
        )
        {
            var values = await extent.ValuesAsync(
                chain,
                page with
                {
                    Limit = Math.Min(page.Limit, int.MaxValue - 1) + 1,
                },
                text
            );
            parent.NextValues = values.Count > page.Limit ? page.Offset + page.Limit : null;
            return [.. values.Take(page.Limit).Select(Value)];
        }

        var all = await extent.ValuesAsync(chain, new Paging(0, int.MaxValue), null);
        var roots = Arrange(
            [.. all.Select(each => (each.Value, Value(each)))],
            await scope.Walker.FollowAsync([.. all.Select(each => each.Value)], chain[^1].OneStep)
        );
        if (all.Count > SmallTaxonomy)
        {
            roots.ForEach(root => Close(root));
        }

        return Page(parent, roots, expanded[^1] == parent.Term ? page : page with { Offset = 0 });

        IndexTerm Value((int Value, long Count) each) =>
            Term("value", chain, new ResourceClass(scope.Graph.Terms[each.Value]), each.Count);

        // Keeps a value's children only if it, or one beneath it, was asked for.
        bool Close(IndexTerm term)
        {
            var isOpen = term.Children.ConvertAll(Close).Contains(true) || expanded.Contains(term.Term);
            var kept =
                !isOpen ? []
                : expanded[^1] == term.Term ? Page(term, term.Children, page)
                : term.Children.ToList();
            term.Expandable = !isOpen && term.Children.Count > 0;
            term.Children.Clear();
            term.Children.AddRange(kept);
            return isOpen;
        }

        static List<IndexTerm> Page(IndexTerm owner, List<IndexTerm> terms, Paging page)
        {
            owner.NextValues = terms.Count - page.Offset > page.Limit ? page.Offset + page.Limit : null;
            return [.. terms.Skip(page.Offset).Take(page.Limit)];
        }
    }
}
