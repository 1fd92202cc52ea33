using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

internal static class GroupedPattern
{
    /// <summary>The pattern as it must stand under a GROUP BY.</summary>
    /// <remarks>Under some plans Virtuoso loses groups over an OPTIONAL. A subquery with a LIMIT rules those plans out.</remarks>
    public static string Of(string pattern, Engine engine) =>
        engine == Engine.Virtuoso && pattern.Contains("OPTIONAL", StringComparison.OrdinalIgnoreCase)
            ? $"SELECT * WHERE {{ {pattern} }} LIMIT {int.MaxValue} "
            : pattern;
}
