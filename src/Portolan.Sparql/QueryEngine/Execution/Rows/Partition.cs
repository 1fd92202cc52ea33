using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Rows;

/// <summary>Rows that all bind the same ones among some variables.</summary>
/// <param name="Slots">Those that they bind.</param>
internal sealed record Partition(int[] Slots, List<int[]> Rows)
{
    public static IEnumerable<Partition> Of(List<int[]> rows, int[] candidates)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        var used = Array.FindAll(candidates, rows.AnyBinds);
        var isUniform = Array.TrueForAll(used, slot => rows.TrueForAll(row => row[slot] != Row.Unbound));
        if (isUniform)
        {
            return [new Partition(used, rows)];
        }

        return rows.GroupBy(
                row => Array.FindAll(used, slot => row[slot] != Row.Unbound),
                RowComparer.Instance
            )
            .Select(group => new Partition(group.Key, [.. group]));
    }

    /// <summary>The distinct rows that bind just <see cref="Slots"/>.</summary>
    public List<int[]> KeyRows() =>
        [.. Rows.Distinct(new SlotComparer(Slots)).Select(row => row.Keeping(Slots))];
}

/// <summary>The distinct tuples of some columns, and for each row the number of its own.</summary>
internal sealed record KeyGroups(List<int[]> Keys, int[] Numbers)
{
    public static KeyGroups OfColumns(IReadOnlyList<Term?[]> columns, int rowCount, TermTable terms)
    {
        var numberOf = new Dictionary<int[], int>(RowComparer.Instance);
        var groups = new KeyGroups([], new int[rowCount]);
        for (var row = 0; row < rowCount; row++)
        {
            int[] key =
            [
                .. columns.Select(column => column[row] is { } term ? terms.Intern(term) : Row.Unbound),
            ];
            if (numberOf.TryAdd(key, groups.Keys.Count))
            {
                groups.Keys.Add(key);
            }

            groups.Numbers[row] = numberOf[key];
        }

        return groups;
    }
}
