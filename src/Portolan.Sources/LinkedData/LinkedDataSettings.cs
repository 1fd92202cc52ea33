using Portolan.Graphs;

namespace Portolan.Sources.LinkedData;

/// <summary>How documents are dereferenced. Each host has the budget of generated queries to itself.</summary>
public sealed class LinkedDataSettings : ISettings
{
    [Setting(
        "document-size",
        "The most megabytes in a Linked Data document, once unpacked.",
        Minimum = 0.001
    )]
    public double Megabytes { get; set; } = 16;

    [Setting(
        "document-timeout",
        "Seconds that one request for a Linked Data document may take.",
        Minimum = 0.01
    )]
    public double Timeout { get; set; } = 20;

    [Setting("document-redirects", "The most redirects followed to a Linked Data document.", Minimum = 0)]
    public int Redirects { get; set; } = 5;

    internal int Bytes => (int)(Math.Min(Megabytes, 1024) * (1 << 20));
}
