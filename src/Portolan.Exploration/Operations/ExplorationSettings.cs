using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>The settings that all operations share.</summary>
public sealed class ExplorationSettings : ISettings
{
    private Prefixes? _declared;

    [Setting("prefix", "A further prefix for terms and expressions, as NAME=IRI.")]
    public IReadOnlyList<string> ExtraPrefixes { get; set; } = [];

    [Setting("label-predicate", "The predicates that give labels, best first.")]
    public IReadOnlyList<string> LabelPredicates { get; set; } =
    ["rdfs:label", "skos:prefLabel", "schema:name", "foaf:name", "dct:title"];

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
    public Prefixes Prefixes =>
        _declared
        ?? ExtraPrefixes
            .Select(Split)
            .OfType<string[]>()
            .Aggregate(Prefixes.Common, (prefixes, parts) => prefixes.With(parts[0], parts[1]));

    public IReadOnlyList<string> LabelIris => [.. LabelPredicates.Select(Prefixes.ReadIri)];

    public IEnumerable<string> Validate() =>
        [
            .. ExtraPrefixes
                .Where(text => Split(text) is null)
                .Select(text => $"--prefix {TermSyntax.Quote(text)} is not NAME=IRI."),
            .. CheckIris("label-predicate", LabelPredicates, Prefixes),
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

    private static string[]? Split(string declaration) =>
        declaration.Split('=', 2) is [var name, var iri] parts
        && name.All(next => char.IsAsciiLetterOrDigit(next) || next is '-' or '_')
        && name is [] or [>= 'A' and not '_', ..]
        && TermSyntax.IsAbsoluteIri(iri)
        && TermSyntax.IsWritableIri(iri)
            ? parts
            : null;
}
