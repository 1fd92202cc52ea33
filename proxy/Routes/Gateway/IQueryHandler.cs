using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>
/// Answers some queries in the endpoint's place. Its replies are cached, shared and noted in trails like any other.
/// </summary>
internal interface IQueryHandler
{
    /// <summary>Asked of every query that the cache does not answer, so it must be cheap. Never asked of an update.</summary>
    bool Wants(SparqlRequest request);

    /// <summary>The reply, or null to let the query pass. <c>Cache-Control: no-store</c> keeps it out of the cache.</summary>
    Task<HttpResponseMessage?> AnswerAsync(SparqlRequest request, HttpContext context);

    /// <summary>
    /// Asked when the endpoint's reply to a forwarded query is a failure that the client has seen nothing of. The endpoint's
    /// connection is free by then.
    /// </summary>
    /// <returns>The reply to give instead, or null to let the failure pass.</returns>
    Task<HttpResponseMessage?> RecoverAsync(SparqlRequest request, HttpContext context, Reply failure) =>
        Task.FromResult<HttpResponseMessage?>(null);

    /// <summary>What the handler adds to the description of the service.</summary>
    IEnumerable<Statement> Describe(Term service) => [];
}
