using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>The settings that all operations share.</summary>
public sealed class ExplorationSettings : ISettings
{
    private Prefixes? _declared;

    [Setting("prefix", "A further prefix for terms and expressions, as NAME=IRI.")]
    public IReadOnlyList<string> ExtraPrefixes { get; set; } = [];

    [Setting("label-predicate", "The predicates that give labels, best first.")]
    public IReadOnlyList<string> LabelPredicates { get; set; } = DefaultLabelPredicates;

    [Setting("synonym-predicate", "The predicates whose texts find a node, but do not label it.")]
    public IReadOnlyList<string> SynonymPredicates { get; set; } =
    [
        "skos:altLabel",
        "skos:hiddenLabel",
        "http://www.w3.org/2008/05/skos-xl#altLabel",
        "http://www.w3.org/2008/05/skos-xl#hiddenLabel",
        "http://schema.org/alternateName",
        "https://schema.org/alternateName",
        "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym",
    ];

    [Setting(
        "small-store-triples",
        "The most triples in an endpoint whose labels a search without a catalogue reads whole, to forgive typos.",
        Minimum = 0
    )]
    public int SmallStoreTriples { get; set; } = 100_000;

    [Setting("max-names", "The most names that one request may give in place of terms.")]
    public int MaxNames { get; set; } = 100;

    [Setting("max-same-as", "The most nodes that same-as=true may take for one.", Minimum = 2)]
    public int MaxSameAs { get; set; } = 1_000;

    [Setting("max-nodes-ceiling", "The highest max-nodes that a request may ask for.")]
    public int MaxNodesCeiling { get; set; } = 5_000_000;

    [Setting(
        "timeout-ceiling",
        "The highest timeout that a request may ask for, in seconds.",
        Minimum = 0.01
    )]
    public double TimeoutCeiling { get; set; } = 600;

    [Setting("max-expression-length", "The most characters in a path expression.")]
    public int MaxExpressionLength { get; set; } = 65_536;

    [Setting("max-expression-depth", "The deepest nesting in a path expression.")]
    public int MaxExpressionDepth { get; set; } = 64;

    [Setting(
        "max-expression-steps",
        "The most steps and tests in a path expression, with each {n,m} written out."
    )]
    public int MaxExpressionSteps { get; set; } = 2_000;

    [Setting("max-svg-nodes", "The most nodes in an SVG picture.")]
    public int MaxDrawn { get; set; } = 1_000;

    /// <summary>The built-in prefixes with <see cref="ExtraPrefixes"/>.</summary>
    public Prefixes Prefixes
    {
        get
        {
            if (_declared is not null)
            {
                return _declared;
            }

            var prefixes = Prefixes.Common;
            foreach (var parts in ExtraPrefixes.Select(Split).OfType<string[]>())
            {
                prefixes = prefixes.With(parts[0], parts[1]);
            }

            return prefixes;
        }
    }

    public IReadOnlyList<string> LabelIris => [.. LabelPredicates.Select(Prefixes.ReadIri)];

    internal static IReadOnlyList<string> DefaultLabelPredicates { get; } =
    ["rdfs:label", "skos:prefLabel", "schema:name", "foaf:name", "dct:title"];

    /// <summary>Those of <see cref="ExtraPrefixes"/> that came from the files being served.</summary>
    internal HashSet<string> FilePrefixes { get; } = [];

    /// <summary>For the expressions in answers, which users keep, and which must not depend on how a file was written.</summary>
    internal Prefixes PrintedPrefixes =>
        _declared
        ?? Prefixes
            .Namespaces.Where(pair => !FilePrefixes.Contains($"{pair.Key}={pair.Value}"))
            .Aggregate(Prefixes.None, (printed, pair) => printed.With(pair.Key, pair.Value));

    /// <summary>Whether these are the settings of an operation that a query calls.</summary>
    internal bool IsWithinQuery => _declared is not null;

    public IEnumerable<string> Validate() =>
        [
            .. ExtraPrefixes
                .Where(text => Split(text) is null)
                .Select(text => $"--prefix {TermSyntax.Quote(text)} is not NAME=IRI."),
            .. CheckIris("label-predicate", LabelPredicates, Prefixes),
            .. CheckIris("synonym-predicate", SynonymPredicates, Prefixes),
        ];

    /// <summary>These settings within a query, whose own prefixes hold in its expressions too.</summary>
    internal ExplorationSettings With(Prefixes declared)
    {
        var copy = (ExplorationSettings)MemberwiseClone();
        copy._declared = declared;
        return copy;
    }

    /// <summary>The faults of a setting that lists IRIs or prefixed names.</summary>
    internal static List<string> CheckIris(string flag, IEnumerable<string> names, Prefixes prefixes)
    {
        var faults = new List<string>();
        foreach (var name in names)
        {
            try
            {
                prefixes.ReadIri(name);
            }
            catch (PortolanException fault)
            {
                faults.Add($"--{flag}: {fault.Message}");
            }
        }

        return faults;
    }

    private static string[]? Split(string declaration)
    {
        if (declaration.Split('=', 2) is not [var name, var iri] parts)
        {
            return null;
        }

        var startsWell = name.Length == 0 || char.IsAsciiLetter(name[0]);
        var isName = startsWell && name.All(next => char.IsAsciiLetterOrDigit(next) || next is '-' or '_');
        var isIri = TermSyntax.IsAbsoluteIri(iri) && TermSyntax.IsWritableIri(iri);
        return isName && isIri ? parts : null;
    }
}
