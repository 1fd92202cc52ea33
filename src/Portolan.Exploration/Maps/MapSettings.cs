using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

public sealed class MapSettings : ISettings
{
    [Setting("max-map-edges", "The most edges in a map.")]
    public int MaxEdges { get; set; } = 1_000_000;

    [Setting("max-via-routes", "The most distinct shortest routes that the via of a map's edge spells out.")]
    public int MaxViaRoutes { get; set; } = 8;

    [Setting("max-maps", "The most maps that one operation of the algebra takes.")]
    public int MaxOperands { get; set; } = 32;
}
