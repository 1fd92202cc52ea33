using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Rows;

/// <summary>A solution, as the id of a term in each variable's slot.</summary>
internal static class Row
{
    public const int Unbound = IGraphSource.Unbound;

    public static int[] Empty(int width)
    {
        var row = new int[width];
        Array.Fill(row, Unbound);
        return row;
    }

    /// <summary>The union of two solutions, or null if they are not compatible.</summary>
    public static int[]? Merge(int[] left, int[] right)
    {
        var merged = left.Copy();
        for (var slot = 0; slot < merged.Length; slot++)
        {
            if (right[slot] != Unbound && !merged.TryBind(slot, right[slot]))
            {
                return null;
            }
        }

        return merged;
    }

    /// <summary>Binds the slot, unless it holds another term.</summary>
    public static bool TryBind(this int[] row, int slot, int value)
    {
        if (row[slot] == Unbound)
        {
            row[slot] = value;
        }

        return row[slot] == value;
    }

    public static void Fill(this int[] row, int[] slots, IEnumerable<int> cells)
    {
        var column = 0;
        foreach (var cell in cells)
        {
            row[slots[column++]] = cell;
        }
    }

    /// <summary>Several times faster than <see cref="Array.Clone"/>.</summary>
    public static int[] Copy(this int[] row) => row.AsSpan().ToArray();

    public static bool BindsNothing(this int[] row) => !row.AsSpan().ContainsAnyExcept(Unbound);

    public static bool AnyBinds(this List<int[]> rows, int slot) => rows.Exists(row => row[slot] != Unbound);

    public static int[] Cells(this int[] row, int[] slots)
    {
        var cells = new int[slots.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = row[slots[i]];
        }

        return cells;
    }

    /// <summary>A copy that binds only these slots.</summary>
    public static int[] Keeping(this int[] row, int[] slots)
    {
        var kept = Empty(row.Length);
        foreach (var slot in slots)
        {
            kept[slot] = row[slot];
        }

        return kept;
    }
}

/// <summary>Takes rows for equal where they agree in some slots.</summary>
internal sealed class SlotComparer(int[] slots) : IEqualityComparer<int[]>
{
    public bool Equals(int[]? x, int[]? y)
    {
        foreach (var slot in slots)
        {
            if (x![slot] != y![slot])
            {
                return false;
            }
        }

        return true;
    }

    public int GetHashCode(int[] obj)
    {
        var hash = default(HashCode);
        foreach (var slot in slots)
        {
            hash.Add(obj[slot]);
        }

        return hash.ToHashCode();
    }
}
