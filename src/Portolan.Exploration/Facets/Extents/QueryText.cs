using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>The pieces of SPARQL that pages of instances and pages of values share.</summary>
internal static class QueryText
{
    // Virtuoso refuses to sort more rows than this for an OFFSET, unless the order is a subquery's.
    private const int VirtuosoSortedRows = 10_000;

    /// <summary>A sort key for literals. By value they have no total order, and sorting them so can crash Oxigraph.</summary>
    public static string ByText(string variable) =>
        $"ASC(IF(isLiteral(?{variable}), STR(?{variable}), \"\"))";

    /// <summary>Binds <c>?name</c> to each label of the variable, and <c>?names</c> to its predicate.</summary>
    public static string OptionalLabel(FacetScope scope, string variable)
    {
        var predicates = string.Join(", ", scope.LabelIris.Select(SparqlText.Iri));
        return $"OPTIONAL {{ ?{variable} ?names ?name FILTER(?names IN ({predicates})) }}";
    }

    /// <param name="sorted">A SELECT of the columns that ends in ORDER BY.</param>
    public static string Paged(FacetScope scope, string sorted, string columns, Paging page)
    {
        var needsSubquery =
            scope.Engine == Engine.Virtuoso && (long)page.Offset + page.Limit > VirtuosoSortedRows;
        var rows = needsSubquery ? $"SELECT {columns} WHERE {{ {{ {sorted} }} }}" : sorted;
        return $"{rows} LIMIT {page.Limit} OFFSET {page.Offset}";
    }
}
