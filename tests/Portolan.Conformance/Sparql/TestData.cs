using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Conformance.Queries;

/// <summary>The data of all tests as named graphs of one store, from which each request picks its dataset.</summary>
internal sealed partial class TestData(string checkout, IReadOnlyList<QueryTest> tests)
{
    private const string Published = "https://w3c.github.io/rdf-tests/";

    // A file that is both the default graph and a named one is read twice, so that their blank nodes differ.
    private const string AsDefault = "?default";
    private const string NoGraph = "urn:conformance:empty";

    public string IriOf(string path) => Published + Path.GetRelativePath(checkout, path).Replace('\\', '/');

    public List<Statement> Read(string path)
    {
        using var content = File.OpenRead(path);
        return [.. RdfReader.Read(content, path, IriOf(path))];
    }

    public string TextOf(string query) => $"BASE <{IriOf(query)}>\n{File.ReadAllText(query)}";

    public IEnumerable<(string Iri, List<Statement> Statements)> Graphs()
    {
        var defaults = tests
            .SelectMany(test => test.Data)
            .Select(path => (Iri: IriOf(path) + AsDefault, Path: path));
        var named = tests
            .SelectMany(test => test.GraphData.Concat(FilesNamedBy(test)))
            .Select(path => (Iri: IriOf(path), Path: path));
        foreach (var (number, (iri, path)) in defaults.Concat(named).Distinct().Index())
        {
            Term Own(Term term) => term.IsBlank ? Term.Blank($"g{number}x{term.Value}") : term;
            yield return (
                iri,
                Read(path)
                    .ConvertAll(each => new Statement(Own(each.Subject), each.Predicate, Own(each.Target)))
            );
        }
    }

    /// <summary>The parameters of the request that runs a test.</summary>
    public (string, string)[] RequestOf(QueryTest test)
    {
        var query = ("query", TextOf(test.Query));
        if (FilesNamedBy(test).Any())
        {
            return [query];
        }

        var defaults = test.Data.Select(path => IriOf(path) + AsDefault).DefaultIfEmpty(NoGraph);
        return
        [
            query,
            .. defaults.Select(iri => ("default-graph-uri", iri)),
            .. test.GraphData.Select(path => ("named-graph-uri", IriOf(path))),
        ];
    }

    private static IEnumerable<string> FilesNamedBy(QueryTest test) =>
        FromClause()
            .Matches(File.ReadAllText(test.Query))
            .Select(clause => Path.Combine(Path.GetDirectoryName(test.Query)!, clause.Groups[1].Value));

    [GeneratedRegex(@"^\s*FROM\s+(?:NAMED\s+)?<([^>:]+)>", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex FromClause();
}
