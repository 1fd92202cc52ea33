using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>How one kind of answer reads as text.</summary>
internal abstract class Layout
{
    /// <summary>A first line, on the answer as a whole.</summary>
    public string? Preface { get; set; }

    /// <summary>A sentence on how to ask for less, for an answer that is cut.</summary>
    public string Narrowing { get; set; } = "";

    /// <summary>The lines, the most useful first. They are made on demand, since few of a large answer's are shown.</summary>
    public abstract IEnumerable<string> Lines(Speller speller);

    /// <summary>Adds the labels that came with the answer.</summary>
    public virtual void AddLabelsTo(Dictionary<Term, string> labels) { }
}
