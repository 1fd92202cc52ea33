using Portolan.Graphs;

namespace Portolan.Sparql.Evaluation;

/// <summary>Join and Minus of SPARQL 1.1, 18.5, hashed on the variables that both sides always bind.</summary>
internal static class Joins
{
    public static Solutions Join(this Solutions left, Solutions right, Budget budget)
    {
        string[] variables = [.. left.Variables.Union(right.Variables)];
        int[] places = [.. right.Variables.Select(name => Array.IndexOf(variables, name))];
        var (rows, partners) = (new List<int[]>(), Partners(left, right));
        foreach (var row in left.Rows)
        {
            budget.Token.ThrowIfCancellationRequested();
            foreach (var partner in partners(row))
            {
                var joined = Widen(row, variables.Length);
                for (var i = 0; i < places.Length; i++)
                {
                    joined[places[i]] = Math.Max(joined[places[i]], partner[i]);
                }

                rows.AddWithin(joined, budget);
            }
        }

        return new Solutions(variables, rows);
    }

    public static Solutions Minus(this Solutions left, Solutions right)
    {
        var (shared, partners) = (Shared(left, right), Partners(left, right));
        return left.Where(index =>
            !partners(left.Rows[index])
                .Any(partner =>
                    shared.Exists(pair =>
                        Math.Min(left.Rows[index][pair.Left], partner[pair.Right]) != Solutions.Unbound
                    )
                )
        );
    }

    /// <summary>Adds a row to a table that is being built, within the request's limits.</summary>
    public static void AddWithin(this List<int[]> rows, int[] row, Budget budget)
    {
        const int Lot = 4096;
        rows.Add(row);
        if (rows.Count > budget.Limits.MaxNodes)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"A step of the query has more than {budget.Limits.MaxNodes} rows (--max-query-rows, or max-nodes on a route)."
            );
        }

        if (rows.Count % Lot == 0)
        {
            budget.Token.ThrowIfCancellationRequested();
            budget.Hold(Lot * (32L + (sizeof(int) * row.Length)));
        }
    }

    public static int[] Widen(int[] row, int width)
    {
        var wider = new int[width];
        row.CopyTo(wider, 0);
        wider.AsSpan(row.Length).Fill(Solutions.Unbound);
        return wider;
    }

    private static List<(int Left, int Right, bool IsKey)> Shared(Solutions left, Solutions right) =>
        [
            .. left
                .Variables.Intersect(right.Variables)
                .Select(name =>
                    (
                        left.IndexOf(name),
                        right.IndexOf(name),
                        left.AlwaysBinds(name) && right.AlwaysBinds(name)
                    )
                ),
        ];

    /// <summary>For a row on the left, the rows on the right that are compatible with it.</summary>
    private static Func<int[], IEnumerable<int[]>> Partners(Solutions left, Solutions right)
    {
        var shared = Shared(left, right);
        var (keys, loose) = (
            shared.FindAll(pair => pair.IsKey).ToArray(),
            shared.FindAll(pair => !pair.IsKey)
        );
        var index = right.Rows.ToLookup(
            row => Array.ConvertAll(keys, pair => row[pair.Right]),
            RowComparer.Instance
        );
        return row =>
            index[Array.ConvertAll(keys, pair => row[pair.Left])]
                .Where(partner =>
                    loose.TrueForAll(pair =>
                        row[pair.Left] == partner[pair.Right]
                        || Math.Min(row[pair.Left], partner[pair.Right]) == Solutions.Unbound
                    )
                );
    }
}
