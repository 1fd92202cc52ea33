using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets;

/// <param name="Term">The index term, instance or variable that the link is about.</param>
internal sealed record FacetLink(string Kind, ComplexClass? Term, ComplexClass Query);

/// <summary>The links of a view (section 5.1). From an extent that is not empty, none leads to one that is (Theorem 1).</summary>
internal static class FacetLinks
{
    public static IEnumerable<FacetLink> Of(
        ComplexClass query,
        IEnumerable<IndexTerm> index,
        IEnumerable<Term> instances
    )
    {
        var fresh = new VariableClass(
            Enumerable
                .Range(0, int.MaxValue)
                .Select(i => $"{(char)('A' + ((i + 23) % 26))}{(i < 26 ? "" : i)}")
                .Except(query.Variables)
                .First()
        );
        yield return new FacetLink("naming", fresh, ComplexClass.And(query, fresh));
        foreach (var (_, term, _, count, intent) in index)
        {
            if (count > 0)
            {
                yield return new FacetLink("zoom-in", term, ComplexClass.And(query, term));
            }

            if (!intent)
            {
                yield return new FacetLink("exclude", term, ComplexClass.And(query, new NotClass(term)));
            }

            if (count > 0 && term is Restriction(var property, var inner))
            {
                yield return new FacetLink(
                    "cross",
                    term,
                    ComplexClass.And(new Restriction(property.Inverse, query), inner)
                );
            }

            if (!term.Variables.Any())
            {
                yield return new FacetLink("pivot", term, term);
            }
        }

        foreach (
            var instance in instances
                .Where(SparqlText.IsConstant)
                .Select(instance => new ResourceClass(instance))
        )
        {
            yield return new FacetLink("zoom-in", instance, ComplexClass.And(query, instance));
        }
    }
}
