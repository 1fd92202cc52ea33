using Portolan.Graphs;

namespace Portolan.Conformance.RdfSyntaxes;

/// <param name="Expected">The file that holds the right statements, if the test has one.</param>
internal sealed record RdfTest(string Suite, string File, string BaseIri, bool IsValid, string? Expected);

/// <summary>The tests that the manifests of the RDF suites list.</summary>
internal static class RdfManifest
{
    private const string Vocabulary = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
    private const string Published = "https://w3c.github.io/rdf-tests/";

    private static readonly string[] Versions = ["rdf11", "rdf12"];
    private static readonly string[] Syntaxes =
    [
        "rdf-n-triples",
        "rdf-n-quads",
        "rdf-turtle",
        "rdf-trig",
        "rdf-xml",
    ];

    public static IEnumerable<RdfTest> TestsIn(string checkout) =>
        from version in Versions
        from syntax in Syntaxes
        let folder = Path.Combine(checkout, "rdf", version, syntax)
        where Directory.Exists(folder)
        from manifest in Directory.GetFiles(folder, "manifest.ttl", SearchOption.AllDirectories).Order()
        from test in Read(manifest, $"{version}/{syntax}", checkout)
        select test;

    private static IEnumerable<RdfTest> Read(string manifest, string suite, string checkout)
    {
        var statements = RdfReader.ReadFile(manifest).ToList();
        var values = statements.ToLookup(each => (each.Subject, each.Predicate.Value), each => each.Target);
        var listed = statements
            .Where(each => each.Predicate == RdfDocument.First)
            .Select(each => each.Target);
        foreach (var test in listed.Distinct())
        {
            if (PathOf(test, "action") is not { } file)
            {
                continue;
            }

            var type = values[(test, Rdf.Type.Value)].First().Value;
            var baseIri = Published + Path.GetRelativePath(checkout, file).Replace('\\', '/');
            var isValid = !type.Contains("Negative", StringComparison.Ordinal);
            yield return new RdfTest(suite, file, baseIri, isValid, PathOf(test, "result"));
        }

        string? PathOf(Term test, string property) =>
            values[(test, Vocabulary + property)]
                .Select(iri => new Uri(iri.Value).LocalPath)
                .FirstOrDefault();
    }
}
