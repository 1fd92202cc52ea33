using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Graphs;

/// <summary>
/// Reads Turtle, TriG, N-Triples, N-Quads, N3, RDF/XML and JSON-LD into exact statements. The syntax, compression and encoding
/// are told from the content, never from a name. Nothing in a document makes it open a file or an address.
/// </summary>
/// <remarks>A fault in the document is a <see cref="PortolanException"/> that gives its name and line.</remarks>
public static partial class RdfReader
{
    /// <summary>Reads a file as it is enumerated. Relative IRIs resolve against the file's own URL.</summary>
    public static IEnumerable<Statement> ReadFile(string path)
    {
        using var file = Open(path);
        foreach (var statement in Read(file, path, new Uri(Path.GetFullPath(path)).AbsoluteUri))
        {
            yield return statement;
        }
    }

    /// <summary>Reads a stream as it is enumerated, with synchronous calls, and leaves it open.</summary>
    /// <param name="name">What to call the document in an error.</param>
    /// <param name="maxBytes">The most bytes that it may hold once decompressed.</param>
    public static IEnumerable<Statement> Read(
        Stream content,
        string name,
        string? baseIri = null,
        long maxBytes = long.MaxValue
    )
    {
        var document = new RdfDocument(name, baseIri);
        using var text = new DocumentText(content, document, maxBytes);
        foreach (var statement in ReaderFor(text, document))
        {
            yield return statement;
        }
    }

    public static IReadOnlyList<Statement> Parse(string text, string name = "text", string? baseIri = null) =>
        [.. Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), name, baseIri)];

    private static IEnumerable<Statement> ReaderFor(DocumentText text, RdfDocument document) =>
        text.Opening() switch
        {
            var opening when Html().IsMatch(opening) => throw document.Fault(
                "This is an HTML page, not RDF."
            ),
            var opening when OwlOnly().IsMatch(opening) => throw document.Fault(RdfDocument.OwlAdvice),
            var opening when Xml().IsMatch(opening) => new RdfXmlParser(text, document).Read(),
            var opening when Json().IsMatch(opening) => new JsonLdParser(text, document).Read(),
            _ => new TurtleParser(text, document).Read(),
        };

    private static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new PortolanException(Fault.BadRequest, $"{path}: {failure.Message}", failure);
        }
    }

    [GeneratedRegex(@"\A(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>])", RegexOptions.IgnoreCase)]
    private static partial Regex Html();

    [GeneratedRegex(
        @"\A((Prefix|Ontology)\s*\(|(Prefix|Ontology):\s+(\w*:|<[^>]*>\s*$))",
        RegexOptions.Multiline
    )]
    private static partial Regex OwlOnly();

    // An IRI has no white space between its brackets, and the root of RDF/XML has some before its namespaces.
    [GeneratedRegex(@"\A<(\?xml|!--|!DOCTYPE|[\w.:-]+\s)")]
    private static partial Regex Xml();

    [GeneratedRegex("""\A(\[\s*\{|\{\s*"|\[\s*\]\s*\z)""")]
    private static partial Regex Json();
}
