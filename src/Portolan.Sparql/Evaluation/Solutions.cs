using Portolan.Graphs;

namespace Portolan.Sparql.Evaluation;

/// <summary>
/// A sequence of solutions, as rows of term ids. A column whose name starts with <c>#</c> is the evaluator's own.
/// </summary>
internal sealed class Solutions(IReadOnlyList<string> variables, List<int[]> rows)
{
    public const int Unbound = IGraphSource.Unbound;

    /// <summary>The one solution that binds nothing.</summary>
    public static Solutions Unit =>
        new(
            [],
            [
                [],
            ]
        );

    public IReadOnlyList<string> Variables { get; } = variables;

    public List<int[]> Rows { get; } = rows;

    public int Count => Rows.Count;

    public static Solutions Concat(IReadOnlyList<Solutions> parts)
    {
        string[] variables = [.. parts.SelectMany(part => part.Variables).Distinct()];
        return new Solutions(variables, [.. parts.SelectMany(part => part.Project(variables).Rows)]);
    }

    public bool Has(string variable) => Variables.Contains(variable);

    public int IndexOf(string? variable) =>
        Variables.Index().FirstOrDefault(each => each.Item == variable, (Index: -1, Item: "")).Index;

    public bool AlwaysBinds(string variable) =>
        IndexOf(variable) is >= 0 and var column && Rows.TrueForAll(row => row[column] != Unbound);

    public int[] Column(string variable) =>
        IndexOf(variable) is var column ? [.. Rows.Select(row => column < 0 ? Unbound : row[column])] : [];

    public Solutions Project(IReadOnlyList<string> kept)
    {
        int[] columns = [.. kept.Select(IndexOf)];
        return kept.SequenceEqual(Variables)
            ? this
            : new(
                kept,
                Rows.ConvertAll(row =>
                    Array.ConvertAll(columns, column => column < 0 ? Unbound : row[column])
                )
            );
    }

    public Solutions Without(string variable) => Project([.. Variables.Where(name => name != variable)]);

    public Solutions Distinct() => new(Variables, [.. Rows.Distinct(RowComparer.Instance)]);

    public Solutions Where(Func<int, bool> keeps) =>
        new(Variables, [.. Rows.Where((_, index) => keeps(index))]);

    /// <summary>With one more column. If it has the variable already, a row is kept where the two agree.</summary>
    public Solutions With(string variable, int[] values)
    {
        if (IndexOf(variable) is >= 0 and var column)
        {
            return Without(variable)
                .With(variable, [.. Rows.Select((row, i) => Math.Max(row[column], values[i]))])
                .Where(i => Rows[i][column] == values[i] || Math.Min(Rows[i][column], values[i]) == Unbound);
        }

        return new([.. Variables, variable], [.. Rows.Select(int[] (row, index) => [.. row, values[index]])]);
    }

    /// <summary>
    /// The distinct rows over some variables, and for each of this table's rows the position of its own among them.
    /// </summary>
    public (Solutions Keys, int[] Numbers) Keys(IEnumerable<string> over)
    {
        var (projected, numbers) = (
            Project([.. over.Distinct().Where(Has)]),
            new Dictionary<int[], int>(RowComparer.Instance)
        );
        int[] positions =
        [
            .. projected.Rows.Select(row =>
                numbers.TryAdd(row, numbers.Count) ? numbers.Count - 1 : numbers[row]
            ),
        ];
        return (new Solutions(projected.Variables, [.. numbers.Keys]), positions);
    }

    /// <summary>
    /// The rows in parts, each of which binds the same ones among some variables, and has no column for the others.
    /// </summary>
    public IEnumerable<Solutions> ByBound(IEnumerable<string> over)
    {
        int[] columns = [.. over.Select(IndexOf).Where(column => column >= 0)];
        return Rows.GroupBy(
                row => Array.FindAll(columns, column => row[column] == Unbound),
                RowComparer.Instance
            )
            .Select(part =>
                new Solutions(Variables, [.. part]).Project([
                    .. Variables.Where((_, column) => !part.Key.Contains(column)),
                ])
            );
    }
}
