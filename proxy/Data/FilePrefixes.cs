using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Data;

/// <summary>Makes the prefixes that files declare known to requests.</summary>
internal static class FilePrefixes
{
    // Portolan's own queries and vocabulary rest on these.
    private static readonly string[] Fixed = ["rdf", "rdfs", "owl", "xsd", "pt"];

    /// <summary>Adds them below those of <c>--prefix</c>, which win.</summary>
    /// <param name="terms">The terms of the data, or null to keep every built-in prefix.</param>
    public static void AddTo(
        ExplorationSettings settings,
        IReadOnlyDictionary<string, string> declared,
        TermTable? terms
    )
    {
        var added = declared
            .Where(pair => IsUsable(pair.Key, pair.Value) && IsFree(pair.Key, pair.Value, terms))
            .Select(pair => $"{pair.Key}={pair.Value}")
            .Except(settings.ExtraPrefixes)
            .ToList();
        settings.FilePrefixes.UnionWith(added);
        settings.ExtraPrefixes = [.. added, .. settings.ExtraPrefixes];
    }

    private static bool IsUsable(string prefix, string iri) =>
        prefix.All(next => char.IsAsciiLetterOrDigit(next) || next is '-' or '_')
        && TurtleNames.IsPrefix(prefix)
        && TermSyntax.IsAbsoluteIri(iri)
        && TermSyntax.IsWritableIri(iri);

    /// <summary>A built-in prefix gives way only where it names nothing, as <c>schema:</c> does in data that uses https.</summary>
    private static bool IsFree(string prefix, string iri, TermTable? terms)
    {
        if (!Prefixes.Common.Namespaces.TryGetValue(prefix, out var builtIn))
        {
            return true;
        }

        if (builtIn == iri || terms is null || Fixed.Contains(prefix))
        {
            return false;
        }

        return !Enumerable
            .Range(0, terms.Count)
            .Any(id => terms[id].IsIri && terms[id].Value.StartsWith(builtIn, StringComparison.Ordinal));
    }
}
