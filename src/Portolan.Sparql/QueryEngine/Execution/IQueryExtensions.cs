using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Portolan's own functions and operations, which live above this library.</summary>
internal interface IQueryExtensions
{
    /// <summary>The function's value for each list of arguments, which are ids of terms. Null is an error.</summary>
    Task<Term?[]> CallAsync(FunctionCall call, List<int[]> arguments);

    /// <summary>The operation's answer for each set of arguments, in order. Null where a SILENT one failed.</summary>
    /// <param name="calls">The triples about <c>pt:args</c>, with terms in the place of their variables.</param>
    IAsyncEnumerable<MemoryGraph?> RunAsync(
        PortolanService service,
        IReadOnlyList<IReadOnlyList<TriplePattern>> calls
    );

    /// <summary>The solutions of a vendor's path search, by <see cref="PathService.Variables"/>. Null if a SILENT one failed.</summary>
    /// <param name="given">Distinct, and all with the same ends bound.</param>
    Task<IEnumerable<int[]>?> SearchPathsAsync(PathService service, IReadOnlyList<GivenEnds> given);
}
