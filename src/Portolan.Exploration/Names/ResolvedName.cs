using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>A name that was taken for a term.</summary>
/// <param name="AsOf">When the catalogue was built, if it gave the term.</param>
internal sealed record ResolvedName(
    string Parameter,
    string Name,
    Term Term,
    string Label,
    DateTimeOffset? AsOf
);
