using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>What the data can tell of sizes.</summary>
internal interface IStatistics
{
    /// <summary>About how many triples fit the pattern, or null if only a query can tell.</summary>
    long? CountOf(TripleMatch triple);

    /// <summary>How many rows the part has, counted no further than <paramref name="most"/>.</summary>
    Task<long> ProbeAsync(EndpointPart part, int most);
}

/// <summary>Guesses how many solutions an operator has by itself. A wrong guess costs time, and changes no answer.</summary>
internal sealed class Estimates(IStatistics? statistics)
{
    /// <summary>So few that it is not worth a request to look for fewer.</summary>
    public const long Few = 100;

    public const long Many = 100_000;

    private const long FromSubject = 10;
    private const long FromObject = 500;
    private const long PathOutward = 20;
    private const long PathInward = 2_000;
    private const long WholePredicate = 1_000_000;
    private const long WholeClosure = 100_000_000;

    public long Of(Operator node) =>
        node switch
        {
            TripleMatch triple => statistics?.CountOf(triple) ?? Guess(triple),
            PathMatch match => Guess(match),
            InlineData data => data.Rows.Count,
            VendorPattern or OperationCall or PathServiceCall => Few,
            Join => node.Children.Select(Of).DefaultIfEmpty(1).Min(),
            Union => node.Children.Sum(Of),
            Grouping { Keys.Count: 0 } => 1,
            Select select => Math.Min(select.Modifiers.Limit ?? long.MaxValue, Of(select.Input)),
            _ => Of(node.Children[0]),
        };

    /// <summary>Whether the estimate rests on no count of the data.</summary>
    public bool IsGuess(Operator node) =>
        node.Descendants().OfType<TripleMatch>().Any(triple => statistics?.CountOf(triple) is null);

    private static long Guess(TripleMatch triple) =>
        triple switch
        {
            { Subject: Constant } => FromSubject,
            { Object: Constant } when triple.PredicateIri == Rdf.Type.Value => Many,
            { Object: Constant } => FromObject,
            { Predicate: Constant } => WholePredicate,
            _ => WholeClosure,
        };

    private static long Guess(PathMatch match) =>
        match switch
        {
            { Subject: Constant, Object: Constant } => 1,
            { Subject: Constant } => match.Path.LeadsOutward() ? PathOutward : PathInward,
            { Object: Constant } => match.Path.LeadsOutward() ? PathInward : PathOutward,
            _ => match.Path.MayBeEmpty() ? 10 * WholeClosure : WholeClosure,
        };
}
