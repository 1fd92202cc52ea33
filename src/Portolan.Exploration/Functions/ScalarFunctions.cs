using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Functions;

/// <summary>
/// The five scalar functions, each for all its distinct arguments at once. A value of null is an error in SPARQL.
/// </summary>
internal sealed class ScalarFunctions(GraphView graph, ExplorationSettings settings)
{
    // With so few targets it is cheaper to search back from each than forward from every start.
    private const int FewTargets = 8;

    public static IReadOnlyDictionary<string, string> Signatures { get; } =
        new Dictionary<string, string>
        {
            ["reachable"] = "from, expr, to",
            ["distance"] = "from, to [, expr]",
            ["degree"] = "node",
            ["label"] = "node [, lang]",
            ["interest"] = "node, terms",
        };

    /// <param name="rows">Each starts with the arguments, all bound.</param>
    public Task<Term?[]> CallAsync(string name, int count, List<int[]> rows) =>
        (name, count) switch
        {
            ("reachable", 3) => ByArgumentAsync(rows, 1, ReachableAsync),
            ("distance", 2) => new Distances(graph).BetweenAsync([.. rows.Select(row => (row[0], row[1]))]),
            ("distance", 3) => ByArgumentAsync(rows, 2, DistanceAsync),
            ("degree", 1) => DegreeAsync([.. rows.Select(row => row[0])]),
            ("label", 1) => LabelAsync(Term.Literal("en"), [.. rows]),
            ("label", 2) => ByArgumentAsync(rows, 1, LabelAsync),
            ("interest", 2) => ByArgumentAsync(rows, 1, InterestAsync),
            _ => throw PortolanException.BadRequest(
                $"There is no function pt:{name} of {count} arguments. There are: "
                    + $"{string.Join(", ", Signatures.Select(each => $"pt:{each.Key}({each.Value})"))}."
            ),
        };

    private async Task<Term?[]> ByArgumentAsync(
        List<int[]> rows,
        int column,
        Func<Term, int[][], Task<Term?[]>> evaluate
    )
    {
        var values = new Term?[rows.Count];
        foreach (var group in rows.Index().GroupBy(row => row.Item[column]))
        {
            foreach (
                var (row, value) in group.Zip(
                    await evaluate(graph.Terms[group.Key], [.. group.Select(row => row.Item)])
                )
            )
            {
                values[row.Index] = value;
            }
        }

        return values;
    }

    private Task<Walk> WalkAsync(Term expression, int[][] rows) =>
        new RegionWalker(graph).WalkAsync(
            rows.Select(row => row[0]),
            expression.IsIri
                ? new PredicatePath(expression.Value)
                : ExpressionParser.Parse(expression.Value, settings)
        );

    private async Task<Term?[]> ReachableAsync(Term expression, int[][] rows)
    {
        var walk = await WalkAsync(expression, rows);
        if (rows.Select(row => row[2]).Distinct().ToList() is { Count: <= FewTargets } targets)
        {
            var seeds = targets.ToDictionary(
                target => target,
                target => walk.SeedsReaching(target).ToHashSet()
            );
            return [.. rows.Select(row => Term.Of(seeds[row[2]].Contains(row[0])))];
        }

        return [.. Lengths(walk, rows, 2).Select(length => Term.Of(length is not null))];
    }

    private async Task<Term?[]> DistanceAsync(Term expression, int[][] rows) =>
        [
            .. Lengths(await WalkAsync(expression, rows), rows, 1)
                .Select(length => length is { } edges ? Term.Of(edges) : (Term?)null),
        ];

    private static int?[] Lengths(Walk walk, int[][] rows, int target)
    {
        var lengths = new int?[rows.Length];
        foreach (var group in rows.Index().GroupBy(row => row.Item[0]))
        {
            var results = walk.ResultsFrom(group.Key);
            foreach (var (index, row) in group)
            {
                lengths[index] = results.TryGetValue(row[target], out var length) ? length : null;
            }
        }

        return lengths;
    }

    private async Task<Term?[]> DegreeAsync(int[] nodes)
    {
        var counts = await Task.WhenAll(
            Enum.GetValues<Direction>()
                .Select(direction => graph.CountAsync(nodes, graph.Wildcard(direction)))
        );
        return [.. counts[0].Zip(counts[1], (outgoing, incoming) => Term.Of(outgoing + incoming))];
    }

    private async Task<Term?[]> LabelAsync(Term languages, int[][] rows)
    {
        var labels = await LabelLookup.FindAsync(
            graph,
            rows.Select(row => row[0]),
            settings.LabelIris,
            languages.Value.Split(',', StringSplitOptions.TrimEntries)
        );
        return [.. rows.Select(row => labels.TryGetValue(row[0], out var label) ? label : (Term?)null)];
    }

    private async Task<Term?[]> InterestAsync(Term terms, int[][] rows) =>
        [
            .. (
                await Interest.ScoreAsync(
                    graph,
                    [.. rows.Select(row => row[0])],
                    terms.Value,
                    [terms.Language ?? "en"]
                )
            ).Select(Term.Of),
        ];
}
