using Portolan.Graphs;

namespace Portolan.Exploration.Neighbours;

internal sealed class NeighbourSettings : ISettings
{
    [Setting(
        "neighbours-links",
        "The most links that /neighbours fetches in order to count them. Past that, the endpoint counts, filters and pages."
    )]
    public int Links { get; set; } = 5_000;
}
