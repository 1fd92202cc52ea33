using Portolan.Sparql.QueryEngine.Execution.Data;
using Portolan.Sparql.QueryEngine.Execution.Rows;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>The setting in which an operator runs.</summary>
/// <param name="Data">The query's data, or the answer of an operation.</param>
internal sealed record Scope(IQueryData Data)
{
    public IActiveGraph Graph { get; init; } = Data.DefaultGraph;

    /// <summary>How many solutions are likely to be enough, as under LIMIT or ASK.</summary>
    public long Wanted { get; init; } = Batches.All;

    /// <summary>Within EXISTS, the slots of the outer variables, which count as constants.</summary>
    public int[] Substituted { get; init; } = [];

    public Scope WantingAll() => Wanted == Batches.All ? this : this with { Wanted = Batches.All };
}
