namespace Portolan.Graphs;

/// <summary>Something to tell the user about a place in a document.</summary>
/// <param name="Line">From 1, or 0 if it concerns the whole document.</param>
internal sealed record Remark(string Document, int Line, string Message)
{
    public override string ToString() =>
        Line > 0 ? $"{Document}, line {Line}: {Message}" : $"{Document}: {Message}";
}

/// <summary>Hears what a reader finds besides statements.</summary>
internal interface IReadListener
{
    /// <summary>The document breaks its syntax's rules, and was read as the remark says.</summary>
    void Warned(Remark remark);

    /// <summary>A statement could not be read. The lines from <paramref name="firstLine"/> on are left out.</summary>
    void SkippedLines(Remark fault, int firstLine, int lineCount);

    /// <summary>A file in a folder or archive is left out, since its name is not that of RDF.</summary>
    void PassedOver(string file);

    void DeclaredPrefix(string prefix, string iri);
}
