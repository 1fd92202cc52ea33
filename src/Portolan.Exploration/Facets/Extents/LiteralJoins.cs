namespace Portolan.Exploration.Facets.Extents;

/// <summary>Tells whether a query compares stored literals with each other, as <c>name : name of Ann</c> does.</summary>
internal static class LiteralJoins
{
    // A property with no literal among this many values is taken to have none.
    private const int ValuesSampled = 10_000;

    public static async Task<bool> AnyAsync(FacetScope scope, IEnumerable<NormalForm> forms)
    {
        var properties = forms
            .SelectMany(form => form.Branches)
            .SelectMany(JoinedProperties)
            .Distinct()
            .ToList();
        if (properties.Count == 0)
        {
            return false;
        }

        var triples = new TripleWriter(scope);
        var samples = properties.Select(iri =>
        {
            var property = new ComplexProperty(iri, Orientation.Forward);
            var edge = triples.Edge(new Slot("s"), property, new Slot("o"), isStart: true);
            return $"{{ SELECT ?o WHERE {{ {edge} }} LIMIT {ValuesSampled} }}";
        });
        var anyLiteral =
            $"SELECT ?o WHERE {{ {string.Join(" UNION ", samples)} FILTER(isLiteral(?o)) }} LIMIT 1";
        return await scope.SelectColumnAsync("o", anyLiteral) is not [];
    }

    /// <summary>The properties whose value is used a second time, and never as a subject.</summary>
    private static IEnumerable<string> JoinedProperties(Atom[] branch)
    {
        var usedAgain = NormalForm
            .AtomsWithin(branch)
            .Where(atom => atom is EdgeAtom or SameAtom { Right.IsConstant: false })
            .SelectMany(atom => atom.Variables)
            .CountBy(name => name)
            .Where(uses => uses.Value > 1)
            .Select(uses => uses.Key);
        return JoinedProperties(branch, usedAgain);
    }

    private static IEnumerable<string> JoinedProperties(Atom[] branch, IEnumerable<string> candidates)
    {
        var subjects = branch.Select(atom => atom.Subject?.Variable).OfType<string>();
        var values = candidates.Except(subjects).ToHashSet();
        var own = branch.OfType<EdgeAtom>().Where(edge => edge.Variables.Any(values.Contains));
        var negated = branch.OfType<NoneAtom>().SelectMany(none => none.Branches);
        return own.Select(edge => edge.Property.Iri)
            .Concat(negated.SelectMany(inner => JoinedProperties(inner, values)));
    }
}
