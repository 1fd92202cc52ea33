using System.Collections.Immutable;

namespace Portolan.Graphs;

/// <summary>Namespace prefixes, and the reading of terms as users type them.</summary>
public sealed class Prefixes
{
    // Schemes whose IRIs have no "//", and so look like prefixed names.
    private static readonly string[] OpaqueSchemes =
    [
        "urn",
        "mailto",
        "tag",
        "doi",
        "info",
        "did",
        "tel",
        "geo",
        "ark",
        "data",
    ];

    private readonly ImmutableSortedDictionary<string, string> _namespaces;

    private Prefixes(ImmutableSortedDictionary<string, string> namespaces) => _namespaces = namespaces;

    public static Prefixes None { get; } =
        new(ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal));

    public static Prefixes Common { get; } =
        None.With("rdf", Rdf.Namespace)
            .With("rdfs", Rdfs.Namespace)
            .With("owl", Owl.Namespace)
            .With("xsd", Xsd.Namespace)
            .With("skos", "http://www.w3.org/2004/02/skos/core#")
            .With("foaf", "http://xmlns.com/foaf/0.1/")
            .With("dct", "http://purl.org/dc/terms/")
            .With("void", "http://rdfs.org/ns/void#")
            .With("schema", "http://schema.org/")
            .With("dbr", "http://dbpedia.org/resource/")
            .With("dbo", "http://dbpedia.org/ontology/")
            .With("dbp", "http://dbpedia.org/property/")
            .With("wd", "http://www.wikidata.org/entity/")
            .With("wdt", "http://www.wikidata.org/prop/direct/")
            .With("pt", Pt.Namespace);

    /// <summary>Each prefix with its namespace, in order of prefix.</summary>
    public IReadOnlyDictionary<string, string> Namespaces => _namespaces;

    // Quicker to walk than the tree. It is made on first use, since reading a query makes a set for each of its PREFIX lines.
    private KeyValuePair<string, string>[] Listed => field ??= [.. _namespaces];

    public Prefixes With(string prefix, string iri) => new(_namespaces.SetItem(prefix, iri));

    /// <summary>The IRI that a prefixed name stands for, or null if its prefix is unknown.</summary>
    public string? Expand(string name)
    {
        var colon = name.IndexOf(':', StringComparison.Ordinal);
        return colon >= 0 && _namespaces.TryGetValue(name[..colon], out var iri)
            ? iri + name[(colon + 1)..]
            : null;
    }

    /// <summary>A prefixed name that Turtle, SPARQL and path expressions all read back as this IRI, or null.</summary>
    public string? Shorten(string iri)
    {
        foreach (var (prefix, start) in Listed)
        {
            if (iri.StartsWith(start, StringComparison.Ordinal) && IsPlainLocalName(iri.AsSpan(start.Length)))
            {
                return $"{prefix}:{iri.AsSpan(start.Length)}";
            }
        }

        return null;
    }

    /// <summary>Reads an IRI, <c>&lt;IRI&gt;</c>, prefixed name, <c>_:name</c>, or N-Triples literal or triple term.</summary>
    /// <exception cref="PortolanException">The text is none of these.</exception>
    public Term ReadTerm(string text) =>
        text.Trim() switch
        {
            ['"', ..] literal => new TypedTermReader(literal, this).ReadWholeLiteral(),
            ['<', '<', ..] triple => new TypedTermReader(triple, this).ReadWholeTriple(),
            ['_', ':', _, ..] blank => Term.Blank(blank[2..]),
            var iri => Term.Iri(ReadIri(iri)),
        };

    /// <summary>Reads an IRI, <c>&lt;IRI&gt;</c> or prefixed name.</summary>
    /// <remarks>Stores hold relative IRIs too, so one is taken as it is if it stands between angle brackets.</remarks>
    /// <exception cref="PortolanException">The text is none of these.</exception>
    public string ReadIri(string text)
    {
        text = text.Trim();
        if (text.Any(char.IsControl))
        {
            throw NotIri(text);
        }

        if (text is ['<', _, .., '>'])
        {
            return TermSyntax.UnescapeIri(text.AsSpan(1..^1)) ?? text[1..^1];
        }

        var iri = ExpandIfPrefixed(text);
        return TermSyntax.IsAbsoluteIri(iri) ? iri : throw NotIri(text);
    }

    private static PortolanException NotIri(string text) =>
        PortolanException.BadRequest($"{TermSyntax.Quote(text)} is not an absolute IRI or a prefixed name.");

    private string ExpandIfPrefixed(string text)
    {
        var colon = text.IndexOf(':', StringComparison.Ordinal);
        if (colon < 0 || text.AsSpan(colon).StartsWith("://"))
        {
            return text;
        }

        if (Expand(text) is { } iri)
        {
            return iri;
        }

        var prefix = text[..colon];
        return OpaqueSchemes.Contains(prefix, StringComparer.OrdinalIgnoreCase)
            ? text
            : throw UnknownPrefix(prefix);
    }

    private static bool IsPlainLocalName(ReadOnlySpan<char> name)
    {
        foreach (var next in name)
        {
            if (!char.IsAsciiLetterOrDigit(next) && next is not ('_' or '-'))
            {
                return false;
            }
        }

        return name is [not '-', ..];
    }

    private PortolanException UnknownPrefix(string prefix) =>
        PortolanException.BadRequest(
            $"The prefix {TermSyntax.Quote(prefix)} is unknown. Write the IRI between < and >, or use one of: "
                + $"{string.Join(", ", _namespaces.Keys)}."
        );
}
