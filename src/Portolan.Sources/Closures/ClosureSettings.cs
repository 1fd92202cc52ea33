using Portolan.Graphs;

namespace Portolan.Sources.Closures;

/// <summary>The limits of fetching a whole walk by way of the engine's own closure.</summary>
internal sealed class ClosureSettings : ISettings
{
    [Setting(
        "closure-rows",
        "The most rows asked for when the engine's own closure fetches a whole walk. 0 never uses it.",
        Minimum = 0
    )]
    public int Rows { get; set; } = 500_000;

    [Setting(
        "closure-timeout",
        "Seconds after which the engine's own closure gives way to plain steps, for a minute.",
        Minimum = 0.01
    )]
    public double Timeout { get; set; } = 10;
}
