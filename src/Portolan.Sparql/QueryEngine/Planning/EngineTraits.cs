using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>A kind of query that an engine answers wrongly, or not at all.</summary>
internal sealed record Weakness(string Description, Func<QueryAlgebra, bool> Affects)
{
    /// <summary>Whether the engine is mostly right on it, so that its answer is better than none.</summary>
    public bool IsOccasional { get; init; }
}

/// <summary>What is known of an engine's SPARQL.</summary>
internal sealed record EngineTraits
{
    private static readonly EngineTraits Standard = new();

    private static readonly EngineTraits Virtuoso = new()
    {
        Weaknesses =
        [
            new("a path with *, + or ?", HasPath<RepeatedPath>),
            new("a negated property set", HasPath<NegatedSet>),
            new("a path beside OPTIONAL, UNION, MINUS, EXISTS or a subquery", HasPathInCompoundPattern)
            {
                IsOccasional = true,
            },
        ],
        MostSortedRows = 10_000,
        LosesGroups = true,
    };

    public IReadOnlyList<Weakness> Weaknesses { get; private init; } = [];

    /// <summary>The standard constructs that Portolan evaluates in the engine's place from the start.</summary>
    public IReadOnlyList<string> TakenOver => [.. Weaknesses.Select(weakness => weakness.Description)];

    /// <summary>The greatest sum of OFFSET and LIMIT that it takes with ORDER BY.</summary>
    public long MostSortedRows { get; private init; } = long.MaxValue;

    /// <summary>Whether a GROUP BY can lose groups. A subquery with a LIMIT rules those plans out.</summary>
    public bool LosesGroups { get; private init; }

    public static EngineTraits Of(Engine engine) => engine == Engine.Virtuoso ? Virtuoso : Standard;

    public Weakness? FindWeakness(QueryAlgebra query) =>
        Weaknesses.FirstOrDefault(weakness => weakness.Affects(query));

    private static bool HasPath<TKind>(QueryAlgebra query)
        where TKind : PropertyPath =>
        query.Paths.SelectMany(path => path.Descendants()).OfType<TKind>().Any();

    private static bool HasPathInCompoundPattern(QueryAlgebra query)
    {
        var isCompound =
            query.ExistsPatterns.Count > 0
            || query.Root.Input.Descendants().Any(node => node is LeftJoin or Union or Minus or Select);
        return isCompound && query.Paths.Any();
    }
}
