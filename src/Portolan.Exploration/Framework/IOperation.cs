using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>
/// One thing that Portolan can answer. Its HTTP route, CLI verb, <c>SERVICE pt:…</c> form and OpenAPI entry all come from
/// this declaration. <see cref="OperationCatalog"/> finds it, and gives its constructor the settings that it asks for.
/// </summary>
public interface IOperation
{
    /// <summary>
    /// The route without its first slash: <c>map</c>, or <c>map/union</c> for the verb <c>portolan map union</c>.
    /// </summary>
    string Name { get; }

    /// <summary>One sentence, for help texts and the OpenAPI document.</summary>
    string Summary { get; }

    /// <summary>Its own parameters. Every operation also takes <see cref="CommonParameters"/>.</summary>
    IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The <c>format</c> of the answer when the client states no preference.</summary>
    string DefaultFormat => "turtle";

    Task<Answer> RunAsync(Arguments arguments, GraphView graph);
}
