using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>The solutions of some atoms, as rows of term ids. Every row binds every variable.</summary>
internal sealed class Solutions(IReadOnlyList<string> variables, List<int[]> rows)
{
    /// <summary>The one solution that binds nothing.</summary>
    public static Solutions Unit => new([], [Array.Empty<int>()]);

    public IReadOnlyList<string> Variables { get; } = variables;

    public List<int[]> Rows { get; } = rows;

    public int Count => Rows.Count;

    public bool Has(string variable) => Variables.Contains(variable);

    public int[] Column(string variable)
    {
        var column = IndexOf(variable);
        return [.. Rows.Select(row => column < 0 ? IGraphSource.Unbound : row[column])];
    }

    public Solutions Project(IReadOnlyList<string> kept)
    {
        if (kept.SequenceEqual(Variables))
        {
            return this;
        }

        var columns = ColumnsOf(kept);
        return new Solutions(kept, Rows.ConvertAll(row => Pick(row, columns)));
    }

    public Solutions Distinct() => new(Variables, [.. Rows.Distinct(RowComparer.Instance)]);

    /// <param name="keeps">Takes the position of a row.</param>
    public Solutions Where(Func<int, bool> keeps) =>
        new(Variables, [.. Rows.Where((_, position) => keeps(position))]);

    /// <summary>With one more column. If it has the variable already, a row is kept where the two agree.</summary>
    public Solutions With(string variable, int[] values)
    {
        var column = IndexOf(variable);
        if (column >= 0)
        {
            return Where(position => Rows[position][column] == values[position]);
        }

        var widened = Rows.Select(int[] (row, position) => [.. row, values[position]]);
        return new Solutions([.. Variables, variable], [.. widened]);
    }

    /// <summary>The distinct rows over some variables, and for each row here the position of its own among them.</summary>
    public (Solutions Keys, int[] Numbers) Keys(IEnumerable<string> over)
    {
        var projected = Project([.. over.Distinct().Where(Has)]);
        var numberOfKey = new Dictionary<int[], int>(RowComparer.Instance);
        foreach (var key in projected.Rows)
        {
            numberOfKey.TryAdd(key, numberOfKey.Count);
        }

        var keys = new Solutions(projected.Variables, [.. numberOfKey.Keys]);
        return (keys, [.. projected.Rows.Select(key => numberOfKey[key])]);
    }

    /// <summary>A hash join on the variables that both have.</summary>
    public Solutions Join(Solutions other, Budget budget)
    {
        string[] shared = [.. Variables.Intersect(other.Variables)];
        string[] added = [.. other.Variables.Except(Variables)];
        var ownKey = ColumnsOf(shared);
        var otherKey = other.ColumnsOf(shared);
        var addedColumns = other.ColumnsOf(added);
        var partners = other.Rows.ToLookup(row => Pick(row, otherKey), RowComparer.Instance);

        var joined = new List<int[]>();
        foreach (var row in Rows)
        {
            budget.Token.ThrowIfCancellationRequested();
            foreach (var partner in partners[Pick(row, ownKey)])
            {
                joined.AddWithin([.. row, .. Pick(partner, addedColumns)], budget);
            }
        }

        return new Solutions([.. Variables, .. added], joined);
    }

    private static int[] Pick(int[] row, int[] columns) =>
        Array.ConvertAll(columns, column => column < 0 ? IGraphSource.Unbound : row[column]);

    private int[] ColumnsOf(IEnumerable<string> names) => [.. names.Select(IndexOf)];

    private int IndexOf(string variable)
    {
        for (var column = 0; column < Variables.Count; column++)
        {
            if (Variables[column] == variable)
            {
                return column;
            }
        }

        return -1;
    }
}
