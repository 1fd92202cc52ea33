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
        foreach (var statement in Read(file, path, UrlOf(path)))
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
        var options = new ReadOptions { MaxDocumentBytes = maxBytes, MaxUnpackedBytes = maxBytes };
        using var statements = Read(content, name, baseIri, options).GetEnumerator();
        while (MoveNext(statements))
        {
            yield return statements.Current;
        }
    }

    public static IReadOnlyList<Statement> Parse(string text, string name = "text", string? baseIri = null) =>
        [.. Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), name, baseIri)];

    /// <param name="isFound">Whether the file was found in a folder, and not named by the user.</param>
    internal static IEnumerable<Statement> Read(
        Stream content,
        string name,
        string? baseIri,
        ReadOptions options,
        bool isFound = false
    )
    {
        var count = 0;
        foreach (var part in new Unpacker(options).Documents(new Part(content, name, baseIri, isFound)))
        {
            var scope = part.Name == name ? "" : $"f{++count}-";
            using var statements = ReadPart(part, new RdfDocument(part.Name, part.BaseIri, options, scope))
                .GetEnumerator();
            if (!TryStart(statements, part, options))
            {
                continue;
            }

            do
            {
                yield return statements.Current;
            } while (statements.MoveNext());
        }
    }

    internal static string UrlOf(string path) => new Uri(Path.GetFullPath(path)).AbsoluteUri;

    internal static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 64 << 10);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new PortolanException(Fault.BadRequest, $"{path}: {failure.Message}", failure);
        }
    }

    /// <summary>Moves on, and gives a library's user no exception of an internal type.</summary>
    private static bool MoveNext(IEnumerator<Statement> statements)
    {
        try
        {
            return statements.MoveNext();
        }
        catch (PortolanException fault) when (fault is DocumentException or NotRdfException)
        {
            throw PortolanException.BadRequest(fault.Message);
        }
    }

    /// <summary>Moves to the first statement. Plain XML or JSON beside the data, such as a manifest, has none.</summary>
    private static bool TryStart(IEnumerator<Statement> statements, Part part, ReadOptions options)
    {
        try
        {
            var hasAny = statements.MoveNext();
            if (!hasAny)
            {
                options.Listener?.Warned(new Remark(part.Name, Line: 0, "It holds no triples."));
            }

            return hasAny;
        }
        catch (NotRdfException) when (part.IsFound && FileNames.IsAmbiguous(part.Name))
        {
            options.Listener?.PassedOver(part.Name);
            return false;
        }
    }

    private static IEnumerable<Statement> ReadPart(Part part, RdfDocument document)
    {
        using var text = new DocumentText(part.Content, document);
        foreach (var statement in ParserFor(text, document))
        {
            yield return statement;
        }
    }

    private static IEnumerable<Statement> ParserFor(DocumentText text, RdfDocument document)
    {
        var opening = text.Opening;
        if (Html().IsMatch(opening))
        {
            throw document.NotRdf("This is an HTML page, not RDF.");
        }

        if (OwlOnly().IsMatch(opening))
        {
            throw document.Fault(RdfDocument.OwlAdvice);
        }

        if (opening.StartsWith("version https://git-lfs", StringComparison.Ordinal))
        {
            throw document.Fault("This is a Git LFS pointer, not the data. Run git lfs pull.");
        }

        if (opening.StartsWith("```", StringComparison.Ordinal))
        {
            throw document.Fatal("This is a Markdown code block. Remove the lines of ``` around the data.");
        }

        if (Xml().IsMatch(opening))
        {
            return new RdfXmlParser(text, document).Read();
        }

        if (Json().IsMatch(opening))
        {
            return new JsonLdParser(text, document).Read();
        }

        text.MarksBadBytes = document.Options.SkipsBadLines;
        return new TurtleParser(text, document).Read();
    }

    [GeneratedRegex(@"\A(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>])", RegexOptions.IgnoreCase)]
    private static partial Regex Html();

    [GeneratedRegex(
        @"\A((Prefix|Ontology)\s*\(|(Prefix|Ontology):\s+(\w*:|<[^>]*>\s*$))",
        RegexOptions.Multiline
    )]
    private static partial Regex OwlOnly();

    // An IRI has no white space between its brackets, and the root of RDF/XML has some before its namespaces.
    [GeneratedRegex(@"\A<(\?xml|!--|!DOCTYPE|[\w.:-]+\s+[\w.:-]+\s*=)")]
    private static partial Regex Xml();

    // JSON has no comments, but files that people edit do.
    [GeneratedRegex("""\A((//[^\n]*\n|/\*[^*]*\*/)\s*)*(\[\s*[{"]|\{\s*"|\[\s*\]\s*\z)""")]
    private static partial Regex Json();
}
