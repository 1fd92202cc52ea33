using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>What facets must know of an engine in order to count exactly on it.</summary>
internal static class EngineTraits
{
    /// <summary>Whether it is better to send it whole queries than to step through it.</summary>
    public static bool CountsItself(this Engine engine) => engine is not (Engine.Local or Engine.LinkedData);

    /// <summary>Whether its <c>*</c>, <c>+</c> and <c>?</c> paths are known to be right.</summary>
    public static bool HasExactClosures(this Engine engine) => engine is Engine.Jena or Engine.Oxigraph;

    /// <summary>Whether it may hold <c>"a"</c> and <c>"a"^^xsd:string</c> as two terms, or join 1 with 1.0.</summary>
    public static bool HasInexactLiterals(this Engine engine) =>
        engine is Engine.Virtuoso or Engine.Blazegraph or Engine.Neptune or Engine.Generic;

    /// <summary>Whether a blank node from one reply can be looked up by a later query.</summary>
    public static bool FindsBlankNodes(this Engine engine) =>
        !engine.CountsItself() || engine is Engine.Virtuoso or Engine.Jena or Engine.Oxigraph;
}
