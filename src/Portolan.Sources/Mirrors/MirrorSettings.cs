using Portolan.Graphs;

namespace Portolan.Sources.Mirrors;

/// <summary>The predicates whose triples are kept in memory, so that steps along them need no request.</summary>
internal sealed class MirrorSettings : ISettings
{
    [Setting("mirror", "A predicate whose triples are all kept in memory, and renewed in the background.")]
    public IReadOnlyList<string> Predicates { get; set; } = [];

    [Setting(
        "mirror-triples",
        "The most triples of one mirrored predicate. One that has more is not mirrored."
    )]
    public int MaxTriples { get; set; } = 20_000_000;

    [Setting("mirror-copies", "For how many identities and datasets at once a predicate is mirrored.")]
    public int MaxCopies { get; set; } = 4;
}
