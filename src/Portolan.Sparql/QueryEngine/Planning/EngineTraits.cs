using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>A kind of property path that an engine answers wrongly, or not at all.</summary>
internal sealed record Weakness(string Description, Func<PropertyPath, bool> Affects);

/// <summary>What is known of an engine's SPARQL.</summary>
internal sealed record EngineTraits
{
    private static readonly EngineTraits Standard = new();

    private static readonly EngineTraits Virtuoso = new()
    {
        Weaknesses =
        [
            new("a path with *, + or ?", path => path is RepeatedPath),
            new("a negated property set", path => path is NegatedSet),
        ],
        MostSortedRows = 10_000,
        LosesGroupsOverOptional = true,
    };

    public IReadOnlyList<Weakness> Weaknesses { get; private init; } = [];

    /// <summary>The standard constructs that Portolan evaluates in the engine's place from the start.</summary>
    public IReadOnlyList<string> TakenOver => [.. Weaknesses.Select(weakness => weakness.Description)];

    /// <summary>The greatest sum of OFFSET and LIMIT that it takes with ORDER BY.</summary>
    public long MostSortedRows { get; private init; } = long.MaxValue;

    /// <summary>Whether a GROUP BY over an OPTIONAL can lose groups. A subquery with a LIMIT rules those plans out.</summary>
    public bool LosesGroupsOverOptional { get; private init; }

    public static EngineTraits Of(Engine engine) => engine == Engine.Virtuoso ? Virtuoso : Standard;

    public Weakness? FindWeakness(IEnumerable<PropertyPath> paths)
    {
        var parts = paths.SelectMany(path => path.Descendants()).ToList();
        return Weaknesses.FirstOrDefault(weakness => parts.Exists(part => weakness.Affects(part)));
    }
}
