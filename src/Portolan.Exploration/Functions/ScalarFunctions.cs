using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Exploration.Functions;

/// <summary>The five scalar functions, each for all its distinct arguments at once. A value of null is an error in SPARQL.</summary>
internal sealed class ScalarFunctions(GraphView graph, ExplorationSettings settings)
{
    // With so few targets it is cheaper to search back from each than forward from every start.
    private const int FewTargets = 8;

    private static readonly Signature[] Signatures =
    [
        new("reachable", "from, expr, to", 3, 3),
        new("distance", "from, to [, expr]", 2, 3),
        new("degree", "node", 1, 1),
        new("label", "node [, lang]", 1, 2),
        new("interest", "node, terms", 2, 2),
    ];

    public static IEnumerable<string> Names => Signatures.Select(signature => signature.Name);

    /// <exception cref="PortolanException">There is no such function, or it takes other arguments.</exception>
    public static void RequireSignature(FunctionCall call)
    {
        var name = NameOf(call);
        var count = call.Arguments.Count;
        if (
            !Signatures.Any(signature =>
                signature.Name == name && count >= signature.Fewest && count <= signature.Most
            )
        )
        {
            var known = string.Join(
                ", ",
                Signatures.Select(signature => $"pt:{signature.Name}({signature.Parameters})")
            );
            throw PortolanException.BadRequest(
                $"There is no function pt:{name} of {count} arguments. There are: {known}."
            );
        }
    }

    /// <param name="rows">The arguments of each call, all bound.</param>
    public Task<Term?[]> CallAsync(FunctionCall call, List<int[]> rows) =>
        (NameOf(call), call.Arguments.Count) switch
        {
            ("reachable", _) => ByArgumentAsync(rows, 1, ReachableAsync),
            ("distance", 2) => new Distances(graph).BetweenAsync([.. rows.Select(row => (row[0], row[1]))]),
            ("distance", _) => ByArgumentAsync(rows, 2, DistanceAsync),
            ("degree", _) => DegreeAsync([.. rows.Select(row => row[0])]),
            ("label", 1) => LabelAsync(Term.Literal("en"), [.. rows]),
            ("label", _) => ByArgumentAsync(rows, 1, LabelAsync),
            ("interest", _) => ByArgumentAsync(rows, 1, InterestAsync),
            _ => throw new ArgumentOutOfRangeException(nameof(call)),
        };

    private static string NameOf(FunctionCall call) => call.Iri![Pt.Namespace.Length..];

    /// <summary>For each row, the fewest edges from its first argument to the one in the target's column.</summary>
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

    /// <summary>Evaluates together the calls that agree in one argument, such as the expression.</summary>
    private async Task<Term?[]> ByArgumentAsync(
        List<int[]> rows,
        int column,
        Func<Term, int[][], Task<Term?[]>> evaluate
    )
    {
        var values = new Term?[rows.Count];
        foreach (var group in rows.Index().GroupBy(row => row.Item[column]))
        {
            var found = await evaluate(graph.Terms[group.Key], [.. group.Select(row => row.Item)]);
            foreach (var (row, value) in group.Zip(found))
            {
                values[row.Index] = value;
            }
        }

        return values;
    }

    private async Task<Walk> WalkAsync(Term expression, int[][] rows)
    {
        var path = expression.IsIri
            ? new PredicatePath(expression.Value)
            : await RegionOperation.ReadExpressionAsync(expression.Value, settings, graph);
        return await new RegionWalker(graph).WalkAsync(rows.Select(row => row[0]), path);
    }

    private async Task<Term?[]> ReachableAsync(Term expression, int[][] rows)
    {
        var walk = await WalkAsync(expression, rows);
        var targets = rows.Select(row => row[2]).Distinct().ToList();
        if (targets.Count <= FewTargets)
        {
            var seeds = targets.ToDictionary(
                target => target,
                target => walk.SeedsReaching(target).ToHashSet()
            );
            return [.. rows.Select(row => Term.Of(seeds[row[2]].Contains(row[0])))];
        }

        return [.. Lengths(walk, rows, target: 2).Select(length => Term.Of(length is not null))];
    }

    private async Task<Term?[]> DistanceAsync(Term expression, int[][] rows)
    {
        var lengths = Lengths(await WalkAsync(expression, rows), rows, target: 1);
        return Array.ConvertAll(lengths, length => length is { } edges ? Term.Of(edges) : (Term?)null);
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
        var labeller = new NodeLabeller(
            graph,
            settings,
            languages.Value.Split(',', StringSplitOptions.TrimEntries)
        );
        var labels = await labeller.LabelAsync(rows.Select(row => row[0]), []);
        return Array.ConvertAll(rows, row => labels.TryGetValue(row[0], out var label) ? label : (Term?)null);
    }

    private async Task<Term?[]> InterestAsync(Term terms, int[][] rows)
    {
        var scores = await Interest.ScoreAsync(
            graph,
            [.. rows.Select(row => row[0])],
            terms.Value,
            [terms.Language ?? "en"]
        );
        return [.. scores.Select(Term.Of)];
    }

    private sealed record Signature(string Name, string Parameters, int Fewest, int Most);
}
