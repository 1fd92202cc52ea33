using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>One end of an atom: a variable, or else a constant.</summary>
internal readonly record struct Slot(string? Variable, Term Constant = default);
