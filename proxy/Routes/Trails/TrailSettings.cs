using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Trails;

internal sealed class TrailSettings : ISettings
{
    [Setting("trail-ttl", "Seconds after its last use at which a trail expires.")]
    public double Ttl { get; set; } = 3600;

    [Setting("trail-nodes", "The top nodes that a trail notes of each answer.")]
    public int Nodes { get; set; } = 10;

    [Setting("trail-steps", "The answers that a trail remembers. The oldest make way.")]
    public int Steps { get; set; } = 50;

    [Setting("max-trails", "The most trails open at once. Past it, a new one gets 503.")]
    public int MaxTrails { get; set; } = 10_000;

    [Setting(
        "trail-memory",
        "Megabytes for all trails. Past it, a trail gives up its oldest answers for a new one."
    )]
    public int MemoryMegabytes { get; set; } = 32;
}
