using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>How much exploring the proxy takes on at once.</summary>
internal sealed class OverloadSettings : ISettings
{
    [Setting(
        "max-explorations",
        "Explorations that run at once. One client may have three quarters of them."
    )]
    public int MaxExplorations { get; set; } = 32;

    [Setting(
        "exploration-queue",
        "Explorations that may wait for their turn. Further ones get 503.",
        Minimum = 0
    )]
    public int Queue { get; set; } = 256;

    [Setting(
        "exploration-wait",
        "Seconds that an exploration may wait for its turn before it gets 503.",
        Minimum = 0.01
    )]
    public double Wait { get; set; } = 30;

    [Setting(
        "exploration-memory",
        "Megabytes that running explorations and request bodies may hold together. Without it, half of the process's limit."
    )]
    public int? MemoryMegabytes { get; set; }

    public long MemoryBytes =>
        MemoryMegabytes is { } megabytes
            ? (long)megabytes << 20
            : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
}
