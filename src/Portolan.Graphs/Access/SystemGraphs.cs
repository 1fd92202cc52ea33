namespace Portolan.Graphs;

/// <summary>The graphs in which an engine describes itself. Its default graph includes them, but they are not the user's data.</summary>
internal static class SystemGraphs
{
    private const string VirtuosoNamespace = "http://www.openlinksw.com/";

    // Those with a host are named by the host in virtuoso.ini, which is one of these unless it was changed.
    private static readonly string[] OfVirtuoso =
    [
        VirtuosoNamespace + "schemas/virtrdf#",
        "http://www.w3.org/ns/ldp#",
        Owl.Namespace,
        "http://localuriqaserver/sparql",
        "http://localhost:8890/sparql",
        "http://localhost:8890/DAV/",
        "urn:core:services:sparql",
        "urn:activitystreams-owl:map",
    ];

    public static IReadOnlyList<string> Of(Engine engine) => engine == Engine.Virtuoso ? OfVirtuoso : [];

    /// <summary>A <see cref="Selection.Prologue"/> that leaves them out. A request that names its graphs gets what it names.</summary>
    public static string Prologue(Engine engine, Dataset dataset) =>
        dataset.IsDefault
            ? string.Concat(Of(engine).Select(graph => $"DEFINE input:default-graph-exclude <{graph}> "))
            : "";

    /// <summary>Whether the IRI is of the engine's own vocabulary, so that whoever asks for it means the system graphs.</summary>
    public static bool Describe(string iri) => iri.StartsWith(VirtuosoNamespace, StringComparison.Ordinal);
}
