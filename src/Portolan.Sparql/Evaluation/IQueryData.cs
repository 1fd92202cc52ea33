using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>The data under a query. It takes as much of the query as it can, and the evaluator does the rest.</summary>
internal interface IQueryData
{
    TermTable Terms { get; }

    Budget Budget { get; }

    /// <summary>Null where there is only standard SPARQL.</summary>
    IQueryExtensions? Extensions { get; }

    /// <summary>Whether it evaluates this element, or this filter, by itself.</summary>
    bool Takes(Pattern element);

    bool Takes(Constraint filter);

    /// <summary>Joins the table with a group made of elements and filters that it takes.</summary>
    Task<Solutions> JoinAsync(
        Solutions table,
        IReadOnlyList<Pattern> elements,
        IReadOnlyList<Constraint> filters
    );

    /// <summary>The body's solutions, already grouped if it groups. Null if it cannot.</summary>
    Task<Solutions>? Reduce(SelectBody body);

    /// <summary>The named graphs, by the id of their name.</summary>
    IEnumerable<(int Name, IQueryData Data)> NamedGraphs();

    /// <summary>The body's solutions within its OFFSET and LIMIT, in any order. Null if it cannot tell which those are.</summary>
    Task<Solutions>? Page(SelectBody body) => null;

    /// <summary>For each node, the triples that it is the subject of.</summary>
    Task<Link[][]> DescribeAsync(int[] nodes);
}
