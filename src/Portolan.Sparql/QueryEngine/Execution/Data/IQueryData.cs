using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Data;

/// <summary>The dataset under a query: files in memory, or an endpoint.</summary>
internal interface IQueryData : IStatistics
{
    TermTable Terms { get; }

    Budget Budget { get; }

    IActiveGraph DefaultGraph { get; }

    /// <summary>The named graphs, by the id of their name.</summary>
    /// <param name="candidates">The only names of interest, or null for all.</param>
    /// <param name="requiredPredicate">If given, graphs without it may be left out, and names of no graph kept.</param>
    Task<IReadOnlyList<(int Name, IActiveGraph Graph)>> NamedGraphsAsync(
        int[]? candidates,
        string? requiredPredicate
    );

    /// <summary>For each row of the columns, the value of an expression that only the data's engine knows. Null is an error.</summary>
    Task<Term?[]> ComputeAsync(
        Expression expression,
        IReadOnlyList<string> variables,
        IReadOnlyList<Term?[]> columns,
        int rowCount
    );
}

/// <summary>The graph that a pattern is matched against.</summary>
internal interface IActiveGraph
{
    /// <summary>An index with at least the triples that fit these patterns, in which an unbound id fits any term.</summary>
    Task<TripleIndex> IndexAsync(IEnumerable<Triple> patterns);

    Task<Link[][]> ExpandAsync(IReadOnlyList<int> nodes, Step step);

    /// <summary>As <see cref="GraphView.LookAheadAsync"/>.</summary>
    Task LookAheadAsync(IEnumerable<int> nodes, IEnumerable<IReadOnlyList<Step>> plan);

    /// <summary>The nodes that have a link along the step.</summary>
    /// <param name="sample">If given, about so many of them are enough.</param>
    Task<IReadOnlyCollection<int>> OriginsAsync(Step step, int? sample = null);

    /// <summary>Every subject and object, or null if there are more than so many.</summary>
    Task<IReadOnlyCollection<int>?> NodesAsync(long most);

    /// <summary>Those of the terms that are a subject or an object.</summary>
    Task<IEnumerable<int>> KeepNodesAsync(IReadOnlyList<int> terms);
}
