using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Results as ids of a <see cref="TermTable"/>, with <see cref="IGraphSource.Unbound"/> in empty cells.</summary>
/// <param name="Truth">The answer, if the query was an ASK.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record IdTable(IReadOnlyList<string> Variables, List<int[]> Rows, bool? Truth = null)
{
    public QueryResult ToResult(TermTable terms) =>
        Truth is { } truth
            ? new BooleanResult(truth)
            : new TableResult(
                Variables,
                Rows.ConvertAll(row =>
                    Array.ConvertAll(row, id => id == IGraphSource.Unbound ? (Term?)null : terms[id])
                )
            );

    /// <summary>The row with empty cells for the columns that a reply named only after it.</summary>
    internal static int[] Widen(int[] row, int width) =>
        row.Length == width ? row : [.. row, .. Enumerable.Repeat(IGraphSource.Unbound, width - row.Length)];
}
