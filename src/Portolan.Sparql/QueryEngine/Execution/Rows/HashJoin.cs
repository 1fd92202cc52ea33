namespace Portolan.Sparql.QueryEngine.Execution.Rows;

/// <summary>Joins some rows with any number of batches.</summary>
/// <param name="keys">Slots that every row on both sides binds.</param>
internal sealed class HashJoin(List<int[]> rows, int[] keys, RowCounter counter)
{
    private readonly ILookup<int[], int[]> _index = rows.ToLookup(row => row, new SlotComparer(keys));

    public List<int[]> With(List<int[]> others)
    {
        if (rows is [var only] && only.BindsNothing())
        {
            return others;
        }

        List<int[]> joined = [];
        foreach (var other in others)
        {
            counter.Budget.Token.ThrowIfCancellationRequested();
            foreach (var row in _index[other])
            {
                if (Row.Merge(row, other) is { } merged)
                {
                    joined.Add(counter.Count(merged));
                }
            }
        }

        return joined;
    }
}
