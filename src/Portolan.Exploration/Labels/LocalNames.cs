using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Exploration.Labels;

/// <summary>The end of an IRI, which stands in for a missing label.</summary>
internal static partial class LocalNames
{
    /// <summary>The namespaces of standards and engines, whose terms say nothing of the user's data.</summary>
    public static IReadOnlyList<string> BuiltInNamespaces { get; } =
    ["http://www.w3.org/", "http://www.openlinksw.com/"];

    public static bool IsBuiltIn(Term term) =>
        term.IsIri && Step.StartsWithAny(term.Value, BuiltInNamespaces);

    public static string Of(string iri)
    {
        var allButLast = iri.AsSpan(0, Math.Max(0, iri.Length - 1));
        return iri[(allButLast.LastIndexOfAny("#/:") + 1)..];
    }

    /// <summary>The local name as a person would write it: <c>Z%C3%BCrich_Airport/</c> is "Zürich Airport".</summary>
    public static string Words(string iri) => Uri.UnescapeDataString(Of(iri).TrimEnd('/')).Replace('_', ' ');

    /// <summary>The local name as written, and with its camel case taken apart if it has any.</summary>
    public static IEnumerable<NodeLabel> AsLabels(Term iri)
    {
        var words = Words(iri.Value);
        yield return new NodeLabel(iri, Term.Literal(words), Predicate: null);

        var apart = CamelHump().Replace(words, " ");
        if (apart != words)
        {
            yield return new NodeLabel(iri, Term.Literal(apart), Predicate: null);
        }
    }

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelHump();
}
