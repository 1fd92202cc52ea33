using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <summary>Says why a query has no instances.</summary>
internal static class EmptyExtent
{
    private const string NothingMatches = "Nothing matches the query.";

    public static async Task<string?> ExplainAsync(ComplexClass query, FacetScope scope, Arguments arguments)
    {
        var empty = new EmptyAnswer(scope.Graph, arguments);
        if (query is TopClass)
        {
            return EmptyAnswer.Join(NothingMatches, await empty.ExplainEmptyGraphAsync());
        }

        var (classes, properties) = scope.Hierarchy;
        var resources = NamedBy<ResourceClass>(query).Select(scope.Terms.Intern);
        var cause = EmptyAnswer.Join(
            await empty.ExplainUnusedAsync(Leaves(NamedBy<TypeClass>(query), classes), TermRole.Class),
            await empty.ExplainUnusedAsync(
                Leaves(NamedBy<Restriction>(query), properties),
                TermRole.Predicate
            ),
            await empty.ExplainNodesAsync(resources)
        );
        return EmptyAnswer.Join(NothingMatches, cause);
    }

    private static IEnumerable<Term> NamedBy<TPart>(ComplexClass query)
        where TPart : ComplexClass =>
        query.Descendants.OfType<TPart>().Select(part => part.Named).OfType<Term>();

    /// <summary>A class or property that subsumes others is no mistake, even if no triple uses it.</summary>
    private static List<Term> Leaves(IEnumerable<Term> terms, Taxonomy taxonomy) =>
        [.. terms.Where(term => taxonomy.Below(term.Value).Length == 1)];
}
