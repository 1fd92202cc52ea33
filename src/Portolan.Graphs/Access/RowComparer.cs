using System.Runtime.InteropServices;

namespace Portolan.Graphs;

/// <summary>Rows of ids are equal cell by cell.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RowComparer : IEqualityComparer<int[]>
{
    public static RowComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
