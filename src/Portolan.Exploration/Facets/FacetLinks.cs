using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

internal enum LinkKind
{
    Home,
    Reversal,
    Naming,
    ZoomIn,
    Exclude,
    Cross,
    Pivot,
}

/// <param name="Term">The index term, instance or variable that the link is about.</param>
internal sealed record FacetLink(LinkKind Kind, ComplexClass Term, ComplexClass Query);

/// <summary>The links of a view (section 5.1). From an extent that is not empty, none leads to one that is (Theorem 1).</summary>
internal static class FacetLinks
{
    private const string VariableLetters = "XYZABCDEFGHIJKLMNOPQRSTUVW";

    public static IEnumerable<FacetLink> Of(FacetView view, TermTable terms)
    {
        var query = view.Query;
        var variable = FreshVariable(query);
        var instances = view.Page.Nodes.Select(node => terms[node]).Where(instance => !instance.HasBlank);
        return
        [
            new FacetLink(LinkKind.Naming, variable, ComplexClass.And(query, variable)),
            .. view.AllIndexTerms.SelectMany(term => LinksOf(term, query)),
            .. instances.Select(instance => ZoomIn(new ResourceClass(instance), query)),
        ];
    }

    private static IEnumerable<FacetLink> LinksOf(IndexTerm entry, ComplexClass query)
    {
        var term = entry.Term;
        if (entry.Count > 0)
        {
            yield return ZoomIn(term, query);
        }

        if (!entry.Intent)
        {
            yield return new FacetLink(LinkKind.Exclude, term, ComplexClass.And(query, new NotClass(term)));
        }

        if (entry.Count > 0 && term is Restriction(var property, var inner))
        {
            var values = new Restriction(property.Inverse, query);
            yield return new FacetLink(LinkKind.Cross, term, ComplexClass.And(values, inner));
        }

        if (!term.Variables.Any())
        {
            yield return new FacetLink(LinkKind.Pivot, term, term);
        }
    }

    private static FacetLink ZoomIn(ComplexClass term, ComplexClass query) =>
        new(LinkKind.ZoomIn, term, ComplexClass.And(query, term));

    private static VariableClass FreshVariable(ComplexClass query)
    {
        var names = Enumerable.Range(0, int.MaxValue).Select(VariableName);
        return new VariableClass(names.Except(query.Variables).First());
    }

    private static string VariableName(int number)
    {
        var letter = VariableLetters[number % VariableLetters.Length];
        return number < VariableLetters.Length ? $"{letter}" : $"{letter}{number}";
    }
}
