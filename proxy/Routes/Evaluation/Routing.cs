using Portolan.Exploration.Functions;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>Who answers a query, and why.</summary>
/// <param name="Query">The query as Portolan evaluates it, or null if the endpoint answers it.</param>
/// <param name="Reason">A few fixed words, which hold nothing of the query and so are fit for a header.</param>
internal sealed record Routing(ExtendedQuery? Query, string Reason)
{
    /// <summary>The engine in whose place Portolan answers, if the endpoint could have been sent the query instead.</summary>
    public Engine? InPlaceOf { get; init; }

    /// <summary>Whether the endpoint gets the query after all, if it is too much for Portolan.</summary>
    public bool MayFallBack { get; init; }

    public static Routing ToEndpoint(string reason) => new(null, reason);
}
