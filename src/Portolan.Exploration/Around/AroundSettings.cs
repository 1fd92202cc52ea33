using Portolan.Graphs;

namespace Portolan.Exploration.Around;

internal sealed class AroundSettings : ISettings
{
    [Setting(
        "around-links",
        "The most links that /around follows in search of terms. Past that it leaves hubs closed, and starts from the matches."
    )]
    public int Links { get; set; } = 50_000;

    [Setting(
        "around-candidates",
        "The most texts with a term that /around tries to connect past closed hubs, in one lot."
    )]
    public int Candidates { get; set; } = 5_000;
}
