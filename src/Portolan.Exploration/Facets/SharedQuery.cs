using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <summary>Query by examples: the narrowest classes, the values and else the properties that all of some nodes have.</summary>
internal sealed class SharedQuery(FacetScope scope)
{
    // A hub, or a long text, would make a query that nobody can read.
    private const int MaxValuesPerProperty = 3;
    private const int MaxValueLength = 200;

    private TermTable Terms => scope.Terms;

    private Taxonomy Properties => scope.Hierarchy.Properties;

    public async Task<ComplexClass> OfAsync(int[] examples)
    {
        var graph = scope.Graph;
        var outgoing = await graph.ExpandAsync(examples, Step.Any(Direction.Out, Reach.All, graph.Excluded));
        var incoming = await graph.ExpandAsync(examples, Step.Any(Direction.In, Reach.All, graph.Excluded));
        var withoutTypes = Array.ConvertAll(outgoing, links =>
            Array.FindAll(links, link => !StatesClass(link))
        );
        return ComplexClass.And([
            .. SharedClasses(outgoing),
            .. SharedRestrictions(withoutTypes, Orientation.Forward),
            .. SharedRestrictions(incoming, Orientation.Backward),
        ]);
    }

    /// <summary>The keys that some link of every example has.</summary>
    private static HashSet<T> Shared<T>(Link[][] linksOfExamples, Func<Link, IEnumerable<T>> keysOf) =>
        [.. linksOfExamples.Select(links => links.SelectMany(keysOf)).Aggregate(Enumerable.Intersect)];

    private static bool IsReadable(Term value) => !value.HasBlank && value.Value.Length <= MaxValueLength;

    private bool StatesClass(Link link) => Terms[link.Predicate] == Rdf.Type && Terms[link.Node].IsIri;

    private string[] PropertiesOf(Link link) => Properties.Above(Terms[link.Predicate].Value);

    private IEnumerable<ComplexClass> SharedClasses(Link[][] outgoing)
    {
        var classes = scope.Hierarchy.Classes;
        var shared = Shared(outgoing, link => StatesClass(link) ? classes.Above(Terms[link.Node].Value) : []);
        return classes.Narrowest(shared).Select(iri => new TypeClass(iri));
    }

    private IEnumerable<ComplexClass> SharedRestrictions(Link[][] links, Orientation orientation)
    {
        var properties = Shared(links, PropertiesOf);
        var narrowest = Properties.Narrowest(properties);
        var valuesOf = Shared(links, link => PropertiesOf(link).Select(iri => (Iri: iri, link.Node)))
            .ToLookup(pair => pair.Iri, pair => pair.Node);
        foreach (var iri in properties.Order(StringComparer.Ordinal))
        {
            // A value that is shared under a subproperty need not be said again.
            var subproperties = Properties.Below(iri).Intersect(narrowest).Except([iri]);
            var ownValues = valuesOf[iri].Except(subproperties.SelectMany(below => valuesOf[below]));
            var values = Terms
                .Sort(ownValues)
                .Select(value => Terms[value])
                .Where(IsReadable)
                .Take(MaxValuesPerProperty)
                .ToList();

            var property = new ComplexProperty(iri, orientation);
            if (values.Count == 0 && narrowest.Contains(iri))
            {
                yield return new Restriction(property, ComplexClass.Top);
            }

            foreach (var value in values)
            {
                yield return new Restriction(property, new ResourceClass(value));
            }
        }
    }
}
