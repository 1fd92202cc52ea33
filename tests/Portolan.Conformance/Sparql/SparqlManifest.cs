using Portolan.Graphs;

namespace Portolan.Conformance.Queries;

/// <summary>A query with its data and its right answer. Every member but the name is the path of a file.</summary>
internal sealed record QueryTest(
    string Name,
    string Query,
    IReadOnlyList<string> Data,
    IReadOnlyList<string> GraphData,
    string Expected
)
{
    public bool IsAboutPaths => Name.StartsWith("property-path/", StringComparison.Ordinal);
}

/// <summary>The tests that the manifests of the SPARQL 1.0 and 1.1 query suites list.</summary>
internal sealed class SparqlManifest
{
    private const string Manifest = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
    private const string Action = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";

    // These need other endpoints, or inference.
    private static readonly string[] LeftOut = ["service", "entailment"];

    private readonly string _suite;
    private readonly List<Term> _entries;
    private readonly ILookup<(Term Subject, string Predicate), Term> _values;

    private SparqlManifest(string folder)
    {
        var statements = RdfReader.ReadFile(Path.Combine(folder, "manifest.ttl")).ToList();
        _suite = Path.GetFileName(folder);
        _values = statements.ToLookup(each => (each.Subject, each.Predicate.Value), each => each.Target);
        _entries =
        [
            .. statements
                .Where(each => each.Predicate == RdfDocument.First)
                .Select(each => each.Target)
                .Distinct(),
        ];
    }

    public static IEnumerable<SparqlManifest> AllIn(string checkout) =>
        from version in new[] { "sparql10", "sparql11" }
        from folder in Directory.GetDirectories(Path.Combine(checkout, "sparql", version)).Order()
        where !LeftOut.Contains(Path.GetFileName(folder)) && File.Exists(Path.Combine(folder, "manifest.ttl"))
        select new SparqlManifest(folder);

    public IEnumerable<QueryTest> EvaluationTests()
    {
        foreach (
            var test in EntriesOfType("QueryEvaluationTest").Concat(EntriesOfType("CSVResultFormatTest"))
        )
        {
            var action = _values[(test, Manifest + "action")].Single();
            yield return new QueryTest(
                $"{_suite}/{test.Value.Split('#', '/')[^1]}",
                PathsOf(action, Action + "query").Single(),
                PathsOf(action, Action + "data"),
                PathsOf(action, Action + "graphData"),
                PathsOf(test, Manifest + "result").Single()
            );
        }
    }

    /// <summary>The files of the queries that the syntax tests call valid.</summary>
    public IEnumerable<string> ValidQueries() =>
        EntriesOfType("PositiveSyntaxTest")
            .Concat(EntriesOfType("PositiveSyntaxTest11"))
            .SelectMany(test => PathsOf(test, Manifest + "action"))
            .Where(path => path.EndsWith(".rq", StringComparison.Ordinal));

    private IEnumerable<Term> EntriesOfType(string type) =>
        _entries.Where(entry => _values[(entry, Rdf.Type.Value)].Contains(Term.Iri(Manifest + type)));

    private List<string> PathsOf(Term subject, string property) =>
        [.. _values[(subject, property)].Select(iri => new Uri(iri.Value).LocalPath)];
}
