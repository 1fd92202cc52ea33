namespace Portolan.Graphs.Federation;

/// <summary>A source that knows where the triples that it gave came from.</summary>
internal interface ISourceTracer
{
    /// <summary>The names of the sources that have the triple, sorted.</summary>
    IReadOnlyList<string> SourcesOf(Triple triple);
}
