using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>What the shape of a property path tells.</summary>
internal static class PathTraits
{
    /// <summary>Whether it matches a path of no edges.</summary>
    public static bool MayBeEmpty(this PropertyPath path) =>
        path switch
        {
            LinkPath or NegatedSet => false,
            RepeatedPath { Repetition: not Repetition.OneOrMore } => true,
            AlternativePath => path.Parts.Any(MayBeEmpty),
            _ => path.Parts.All(MayBeEmpty),
        };

    public static bool HasRepetition(this PropertyPath path) =>
        path.Descendants().Any(part => part is RepeatedPath);

    /// <summary>
    /// Whether following it leads mostly from subjects to objects. A node has few objects, and may have very many subjects.
    /// </summary>
    public static bool LeadsOutward(this PropertyPath path) => Heading(path) >= 0;

    /// <summary>Whether it has only predicates that are among these.</summary>
    public static bool StaysWithin(this PropertyPath path, IReadOnlySet<string> predicates) =>
        path.Descendants()
            .All(part =>
                part is not NegatedSet && (part is not LinkPath link || predicates.Contains(link.Iri))
            );

    /// <summary>A predicate that every match uses, if there is one.</summary>
    public static string? RequiredPredicate(this PropertyPath path) =>
        path switch
        {
            LinkPath link => link.Iri,
            InversePath or SequencePath or RepeatedPath { Repetition: Repetition.OneOrMore } => path
                .Parts.Select(RequiredPredicate)
                .FirstOrDefault(iri => iri is not null),
            _ => null,
        };

    private static int Heading(PropertyPath path) =>
        path switch
        {
            LinkPath => 1,
            NegatedSet set => set.Forward.Count - set.Backward.Count,
            InversePath inverse => -Heading(inverse.Inner),
            _ => path.Parts.Sum(Heading),
        };
}
