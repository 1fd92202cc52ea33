namespace Portolan.Graphs;

/// <summary>A fault in the text of a document, after which the next statement may still be good.</summary>
internal sealed class DocumentException(Remark remark)
    : PortolanException(Fault.BadRequest, remark.ToString())
{
    public Remark Remark { get; } = remark;

    /// <summary>Whether <see cref="ReadOptions.SkipsBadLines"/> would have gone past it.</summary>
    public bool IsSkippable { get; set; }
}

/// <summary>The document is of another kind than RDF, and has given no statement.</summary>
internal sealed class NotRdfException(Remark remark) : PortolanException(Fault.BadRequest, remark.ToString());
