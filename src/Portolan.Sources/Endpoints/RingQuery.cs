using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>The links along one step, from the nodes of each ring around a frontier that takes that step.</summary>
/// <remarks>Each ring is a subquery with a LIMIT of its own, and counts only if it stays below it. So a hub costs a bounded reply.</remarks>
/// <param name="rings">For each ring, the steps that lead on from it.</param>
/// <param name="bindFrontier">Gives the text that binds a variable to the nodes of ring 0.</param>
internal sealed class RingQuery(
    Step step,
    IReadOnlyList<IReadOnlyList<Step>> rings,
    Func<string, string> bindFrontier
)
{
    /// <summary>With fewer rows than this, the near rings would have no room.</summary>
    public const int FewestRows = NearShare * NearShare;

    private const string RingVariable = "pt_ring";

    // Rings grow, so the last gets all the rows that the others leave, and each of those this share.
    private const int NearShare = 10;

    private readonly StepPattern _pattern = new(step) { IsLoose = true };
    private readonly int[] _asked =
    [
        .. Enumerable.Range(0, rings.Count).Where(ring => rings[ring].Contains(step)),
    ];

    public Step Step => step;

    /// <summary>The rows of all rings together.</summary>
    public required int MostRows { get; init; }

    /// <summary>The nodes of one ring that lead on to the next.</summary>
    public required int MostNodes { get; init; }

    public string[] Variables => [.. LinkVariables, RingVariable];

    public string[] Literals => _pattern.ReachesLiterals ? ["o"] : [];

    private string[] LinkVariables => _pattern.Predicate is null ? ["s", "o", "p"] : ["s", "o"];

    public string Text() => string.Join(" UNION ", _asked.Select(LinksOf));

    public List<int[]> RowsOfWholeRings(Visit visit, List<int[]> rows)
    {
        var ringColumn = LinkVariables.Length;
        var byRing = rows.GroupBy(row => EndpointSource.Number(visit, row[ringColumn]));
        return
        [
            .. byRing
                .Where(ring => _asked.Contains(ring.Key) && ring.Count() < LimitOf(ring.Key))
                .SelectMany(ring => ring),
        ];
    }

    private int LimitOf(int ring)
    {
        var nearLimit = MostRows / NearShare;
        return ring == _asked[^1] ? MostRows - ((_asked.Length - 1) * nearLimit) : nearLimit;
    }

    // OPTIONAL gives a row to a node without links, so that the reply itself says which nodes it covers.
    private string LinksOf(int ring) =>
        $"{{ SELECT ?{string.Join(" ?", LinkVariables)} ({ring} AS ?{RingVariable}) WHERE {{ "
        + $"{NodesOf(ring, "s")} OPTIONAL {{ {_pattern.Text("s", "p", "o")} }} }} LIMIT {LimitOf(ring)} }}";

    private string NodesOf(int ring, string variable)
    {
        if (ring == 0)
        {
            return bindFrontier(variable);
        }

        var origin = $"pt_n{ring}";
        var arrivals = rings[ring - 1]
            .Select(way =>
            {
                var pattern = new StepPattern(way) { IsLoose = true };
                var noLiteral = pattern.ReachesLiterals ? $" FILTER(!isLiteral(?{variable}))" : "";
                return $"{{ {pattern.Text(origin, $"pt_p{ring}", variable)}{noLiteral} }}";
            });
        return $"{{ SELECT DISTINCT ?{variable} WHERE {{ {NodesOf(ring - 1, origin)} {string.Join(" UNION ", arrivals)} }} "
            + $"LIMIT {MostNodes} }}";
    }
}
