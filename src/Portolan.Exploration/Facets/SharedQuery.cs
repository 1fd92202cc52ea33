using Portolan.Exploration.Facets.Extents;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets;

/// <summary>Query by examples: the narrowest classes, the values and else the properties that all of some nodes have.</summary>
internal static class SharedQuery
{
    // A hub, or a long text, would make a query that nobody can read.
    private const int MostValues = 3;
    private const int LongestValue = 200;

    public static async Task<ComplexClass> OfAsync(int[] examples, FacetScope scope)
    {
        var (graph, terms, members) = (scope.Graph, scope.Graph.Terms, new List<ComplexClass>());
        foreach (var direction in Enum.GetValues<Direction>())
        {
            var links = await graph.ExpandAsync(examples, Step.Any(direction, Reach.All, graph.Excluded));
            var isType = (Link link) =>
                direction == Direction.Out && terms[link.Predicate] == Rdf.Type && terms[link.Node].IsIri;
            var classes = Shared(links, link =>
                isType(link) ? scope.Hierarchy.Classes.Above(terms[link.Node].Value) : []
            );
            members.AddRange(Narrowest(classes, scope.Hierarchy.Classes).Select(iri => new TypeClass(iri)));

            var properties = Shared(links, link =>
                isType(link) ? [] : scope.Hierarchy.Properties.Above(terms[link.Predicate].Value)
            );
            var values = Shared(links, link =>
                    scope
                        .Hierarchy.Properties.Above(terms[link.Predicate].Value)
                        .Select(iri => (iri, link.Node))
                )
                .ToLookup(pair => pair.iri, pair => pair.Node);
            var narrowest = Narrowest(properties, scope.Hierarchy.Properties).ToList();
            foreach (var iri in properties.Order(StringComparer.Ordinal))
            {
                var own = terms
                    .Sort(
                        values[iri]
                            .Except(
                                scope
                                    .Hierarchy.Properties.Below(iri)
                                    .Intersect(narrowest)
                                    .Except([iri])
                                    .SelectMany(below => values[below])
                            )
                    )
                    .Select(value => terms[value])
                    .Where(value => SparqlText.IsConstant(value) && value.Value.Length <= LongestValue)
                    .Take(MostValues)
                    .Select(ComplexClass (value) => new ResourceClass(value));
                var property = new ComplexProperty(
                    iri,
                    direction == Direction.Out ? Orientation.Forward : Orientation.Backward
                );
                members.AddRange(
                    (narrowest.Contains(iri) ? own.DefaultIfEmpty(ComplexClass.Top) : own).Select(
                        inner => new Restriction(property, inner!)
                    )
                );
            }
        }

        return ComplexClass.And(members);
    }

    private static HashSet<T> Shared<T>(Link[][] links, Func<Link, IEnumerable<T>> keys) =>
        [.. links.Select(own => own.SelectMany(keys)).Aggregate(Enumerable.Intersect)];

    private static IEnumerable<string> Narrowest(HashSet<string> iris, Taxonomy taxonomy) =>
        iris.Where(iri =>
                !iris.Any(other =>
                    taxonomy.Above(other).Contains(iri) && !taxonomy.Above(iri).Contains(other)
                )
            )
            .Order(StringComparer.Ordinal);
}
