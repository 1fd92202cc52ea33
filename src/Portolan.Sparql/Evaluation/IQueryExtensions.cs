using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>What a query may use beyond standard SPARQL.</summary>
internal interface IQueryExtensions
{
    Task<Solutions> JoinAsync(Solutions table, ServicePattern service);

    /// <summary>For each row of arguments, the value of a function that SPARQL does not define.</summary>
    Task<int[]> CallAsync(Call call, IReadOnlyList<int[]> arguments);
}
