using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>What one side of a search walks: from which nodes, by which rule, and towards which nodes.</summary>
/// <param name="Goals">Empty where the search has to discover its ends.</param>
internal sealed record SidePlan(PathRule Rule, IReadOnlySet<int> Origins, IReadOnlySet<int> Goals)
{
    public static SidePlan Forward(PathRequest request) =>
        new(request.Rule, request.Starts, request.KnownEnds ?? new HashSet<int>());

    /// <summary>Whether the search can walk back from its ends too.</summary>
    public static async Task<bool> HasTwoSidesAsync(PathRequest request, GraphView graph) =>
        request is { KnownEnds: not null, Rule.IsReversible: true }
        && await graph.IdentifyAsync() != Engine.LinkedData;

    public SidePlan Reversed(TermTable terms) =>
        new(Rule.Reversed(Origins.Select(origin => terms[origin])), Goals, Origins);

    /// <summary>No path passes through the only origin or the only goal.</summary>
    public bool StopsAt(int node) => IsOnly(Origins, node) || IsOnly(Goals, node);

    private static bool IsOnly(IReadOnlySet<int> nodes, int node) => nodes.Count == 1 && nodes.Contains(node);
}
