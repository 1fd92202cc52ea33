namespace Portolan.Graphs;

/// <summary>What the name of a file says of it. How a document is read never depends on that.</summary>
internal static class FileNames
{
    private static readonly string[] Compressions = [".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd"];
    private static readonly string[] Archives = [".zip", ".tar", ".tgz", ".tbz2", ".txz"];

    private static readonly string[] Documents =
    [
        ".ttl",
        ".turtle",
        ".ttls",
        ".n3",
        ".trig",
        ".trigs",
        ".nt",
        ".ntriples",
        ".nq",
        ".nquads",
        ".rdf",
        ".rdfs",
        ".owl",
        ".skos",
        ".xml",
        ".jsonld",
        ".json",
        ".jsonl",
        ".ndjson",
        ".ndjsonld",
    ];

    /// <summary>Whether a file in a folder or archive is to be read.</summary>
    public static bool IsData(string path)
    {
        var extension = ExtensionOf(path);
        var isCompressedOnly = extension == "" && Path.HasExtension(path);
        return isCompressedOnly || Documents.Contains(extension) || Archives.Contains(extension);
    }

    /// <summary>Whether the name is one that much besides RDF has, such as a manifest's or a build file's.</summary>
    public static bool IsAmbiguous(string path) =>
        ExtensionOf(path) is ".xml" or ".json" or ".jsonl" or ".ndjson";

    /// <summary>Whether a part of the path is hidden, or holds what macOS adds to a zip file.</summary>
    public static bool IsHidden(string relativePath) =>
        relativePath
            .Split('/', '\\')
            .Any(part => part is ['.', not '.', ..] or ['.', '.', _, ..] or "__MACOSX");

    /// <summary>The member of the Turtle family that the name promises, if any.</summary>
    public static RdfSyntax? TurtleSyntaxOf(string path) =>
        ExtensionOf(path) switch
        {
            ".nt" or ".ntriples" => RdfSyntax.NTriples,
            ".nq" or ".nquads" => RdfSyntax.NQuads,
            ".ttl" or ".turtle" => RdfSyntax.Turtle,
            ".trig" => RdfSyntax.TriG,
            _ => null,
        };

    private static string ExtensionOf(string path)
    {
        var name = path.ToLowerInvariant();
        var extension = Path.GetExtension(name);
        return Compressions.Contains(extension) ? Path.GetExtension(name[..^extension.Length]) : extension;
    }
}
