using Portolan.Exploration.Facets.Extents;

namespace Portolan.Exploration.Facets;

/// <summary>Builds the index of an extent (section 4.2): a tree that is open along the terms that were asked for.</summary>
internal sealed class FacetIndex(FacetScope scope, IExtent extent, ViewRequest request)
{
    private readonly VariableClass[] _variables =
    [
        .. request.Query.Variables.Distinct().Select(name => new VariableClass(name)),
    ];

    /// <summary>The size of the extent, once the top level has been counted.</summary>
    public long? Count { get; private set; }

    /// <summary>The top level. It is here as soon as it has been counted, and its terms are opened afterwards.</summary>
    public List<IndexTerm> Terms { get; private set; } = [];

    /// <summary>The properties along which a term leads from an instance.</summary>
    public static List<ComplexProperty> ChainOf(ComplexClass term) =>
        [.. term.Descendants.OfType<Restriction>().Select(restriction => restriction.Property)];

    public async Task BuildAsync()
    {
        var tally = await TallyAsync([]);
        Count = tally.Total;
        var top = LevelOf([], tally);
        Terms = top.Terms;
        await OpenAsync(top);
    }

    private static List<IndexTerm> Forest(
        Dictionary<string, long> counts,
        Taxonomy taxonomy,
        Func<string, long, IndexTerm> termOf
    )
    {
        var commonestFirst = counts
            .OrderByDescending(each => each.Value)
            .ThenBy(each => each.Key, StringComparer.Ordinal)
            .Select(each => (each.Key, termOf(each.Key, each.Value)));
        return IndexForest.Arrange([.. commonestFirst], iri => taxonomy.Broader[iri]);
    }

    /// <summary>With a variable, a term and its negation can both hold of one instance, so each is counted.</summary>
    private Task<Tally> TallyAsync(ComplexProperty[] chain)
    {
        var holding = Array.ConvertAll(_variables, variable => variable.Under(chain));
        return extent.TallyAsync(chain, [.. holding, .. holding.Select(term => new NotClass(term))]);
    }

    /// <summary>The variables, classes and properties at the end of a chain.</summary>
    private Level LevelOf(ComplexProperty[] chain, Tally tally)
    {
        var level = new Level(chain);
        var (classes, properties) = scope.Hierarchy;
        level.Terms.AddRange(VariableTerms(chain, tally));
        level.Terms.AddRange(
            Forest(tally.Classes, classes, (iri, count) =>
                NewTerm(IndexTermKind.Class, chain, new TypeClass(iri), count)
            )
        );
        level.Terms.AddRange(
            Forest(tally.Outgoing, properties, (iri, count) =>
                PropertyTerm(level, new(iri, Orientation.Forward), count)
            )
        );
        level.Terms.AddRange(
            Forest(tally.Incoming, properties, (iri, count) =>
                PropertyTerm(level, new(iri, Orientation.Backward), count)
            )
        );
        if (
            request.Within is { } within
            && level.Properties.ContainsKey(within.OneStep)
            && chain.LastOrDefault() != within
        )
        {
            level.Terms.Add(PropertyTerm(level, within, tally.Total));
        }

        return level;
    }

    private IEnumerable<IndexTerm> VariableTerms(ComplexProperty[] chain, Tally tally)
    {
        foreach (var (position, variable) in _variables.Index())
        {
            var holding = tally.Probes[position];
            var failing = tally.Probes[_variables.Length + position];
            if (tally.Total > 0 && (holding > 0 || failing > 0))
            {
                yield return new IndexTerm(
                    IndexTermKind.Variable,
                    variable.Under(chain),
                    variable,
                    holding,
                    Intent: failing == 0
                );
            }
        }
    }

    private IndexTerm PropertyTerm(Level level, ComplexProperty property, long count)
    {
        var term = NewTerm(
            IndexTermKind.Property,
            level.Chain,
            new Restriction(property, ComplexClass.Top),
            count
        );
        term.Expandable = true;
        level.Properties[property] = term;
        return term;
    }

    private IndexTerm NewTerm(IndexTermKind kind, ComplexProperty[] chain, ComplexClass leaf, long count) =>
        new(kind, leaf.Under(chain), leaf, count, Intent: count == Count);

    /// <summary>Gives each property that was asked for its values, and then the level at its end.</summary>
    private async Task OpenAsync(Level level)
    {
        foreach (var property in PropertiesToOpen(level.Chain))
        {
            ComplexProperty[] chain = [.. level.Chain, property];
            var tally = await TallyAsync(chain);
            if (!level.Properties.TryGetValue(property, out var parent))
            {
                if (tally.Total == 0)
                {
                    continue;
                }

                // A closure, or a property in both directions, is in the index only once it is asked for.
                parent = PropertyTerm(level, property, tally.Total);
                level.Terms.Add(parent);
            }

            var inner = LevelOf(chain, tally);
            await OpenAsync(inner);
            var values = new ValueList(scope, request, chain, (value, count) =>
                NewTerm(IndexTermKind.Value, chain, value, count)
            );
            parent.Children.AddRange(await values.ReadAsync(extent, parent));
            parent.Children.AddRange(inner.Terms);
            parent.Expandable = false;
        }
    }

    private IEnumerable<ComplexProperty> PropertiesToOpen(ComplexProperty[] chain) =>
        request
            .Expanded.Select(ChainOf)
            .Where(asked => asked.Count > chain.Length && asked.Take(chain.Length).SequenceEqual(chain))
            .Select(asked => asked[chain.Length])
            .Distinct();

    /// <summary>The terms at the end of one chain.</summary>
    private sealed record Level(ComplexProperty[] Chain)
    {
        public List<IndexTerm> Terms { get; } = [];

        /// <summary>The term of each property, however deep it hangs in <see cref="Terms"/>.</summary>
        public Dictionary<ComplexProperty, IndexTerm> Properties { get; } = [];
    }
}
