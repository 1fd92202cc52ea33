namespace Portolan.Graphs;

/// <summary>For each of some nodes, all its distinct links along a step.</summary>
public sealed record Expansion(Step Step, IReadOnlyList<int> Nodes, IReadOnlyList<Link[]> Links);
