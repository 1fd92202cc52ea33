namespace Portolan.Graphs;

/// <summary>
/// What wildcards follow in an ontology: subclasses, restrictions and the like, but nothing that joins all classes alike.
/// </summary>
internal static class OntologyLinks
{
    private static readonly HashSet<string> Hubs =
    [
        Owl.Namespace + "Thing",
        Owl.Namespace + "topObjectProperty",
        Owl.Namespace + "topDataProperty",
        Rdfs.Namespace + "Resource",
        Rdfs.Namespace + "Literal",
        Rdf.Namespace + "nil",
    ];

    public static IReadOnlyList<string> SkippedPredicates { get; } =
    [
        Rdf.Type.Value,
        Rdfs.Namespace + "isDefinedBy",
        Owl.Namespace + "onProperty",
        Owl.Namespace + "onDatatype",
        Owl.Namespace + "annotatedProperty",
    ];

    /// <summary>The links of a step, less those by which an ontology's wildcard would arrive at a built-in hub.</summary>
    public static Link[] WithoutHubs(Step step, Link[] links, TermTable terms)
    {
        if (!SkippedPredicates.All(step.Skipped.Contains))
        {
            return links;
        }

        return Array.FindAll(links, link => !IsHub(terms[link.Node]));
    }

    private static bool IsHub(Term node) =>
        node.IsIri
        && (Hubs.Contains(node.Value) || node.Value.StartsWith(Xsd.Namespace, StringComparison.Ordinal));
}
