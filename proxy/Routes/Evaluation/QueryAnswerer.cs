using System.Net;
using System.Text;
using Portolan.Exploration.Functions;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Sparql.QueryEngine;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Planning;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>Answers a query in the endpoint's place: from the start, or once the endpoint has failed on it.</summary>
internal sealed class QueryAnswerer(
    QueryRouter router,
    QueryEvaluator evaluator,
    EvaluationSettings settings,
    OperationCatalog catalog
) : IQueryHandler
{
    // An engine's diagnosis is at the start of an error, or at the end of a result that broke off.
    private const int DiagnosisLength = 16 * 1024;

    public bool Wants(SparqlRequest request) => router.MayTakeOver(request);

    public async Task<HttpResponseMessage?> AnswerAsync(SparqlRequest request, HttpContext context)
    {
        var routing = await router.RouteAsync(request, context.RequestAborted);
        if (routing.Query is null)
        {
            return null;
        }

        try
        {
            return await evaluator.AnswerAsync(request, context, routing);
        }
        catch (PortolanException failure)
            when (routing.MayFallBack
                && failure.Fault is Fault.TooLarge or Fault.TimedOut or Fault.NotAcceptable
            )
        {
            return null;
        }
    }

    public async Task<HttpResponseMessage?> RecoverAsync(
        SparqlRequest request,
        HttpContext context,
        Reply failure
    )
    {
        if (settings.ModeFor(request.Evaluate) != EvaluationMode.Auto || !IsInability(failure, request))
        {
            return null;
        }

        var routing = await router.TakeOverAsync(
            request,
            Trust.Basics,
            "the endpoint failed on it",
            context.RequestAborted
        );
        if (routing.Query is not { } query || !CouldDoBetter(query.Algebra, failure))
        {
            return null;
        }

        try
        {
            return await evaluator.AnswerAsync(request, context, routing);
        }
        catch (PortolanException own) when (!context.RequestAborted.IsCancellationRequested)
        {
            return BothCauses(failure, own);
        }
    }

    public IEnumerable<Statement> Describe(Term service) =>
        [
            .. ExtendedQuery.Functions.Select(function => new Statement(
                service,
                ServiceDescription.Named("extensionFunction"),
                function
            )),
            .. catalog.All.Select(operation => new Statement(
                service,
                ServiceDescription.Named("feature"),
                Pt.Named(operation.Name)
            )),
        ];

    private static bool IsInability(Reply failure, SparqlRequest request)
    {
        // The words of the query, which many engines repeat, are not their diagnosis.
        var words = WordsOf(failure)
            .Split("SPARQL query:")[0]
            .Replace(request.Text, "", StringComparison.Ordinal);
        return failure.Failure switch
        {
            ReplyFailure.ErrorStatus => failure["Retry-After"] is null
                && Refusals.IsInability(failure.Status, words),
            ReplyFailure.Broken => !Refusals.IsDeliberate(words),
            _ => false,
        };
    }

    private static bool CouldDoBetter(QueryAlgebra query, Reply failure)
    {
        // Another service is the endpoint's to call, or to refuse.
        if (query.Operators.Any(node => node is VendorPattern))
        {
            return false;
        }

        // A reply that breaks off without a word is most often a time-out. On a closure, it is a stack overflow.
        return failure.Failure != ReplyFailure.Broken
            || query.Paths.Any(path => path.HasRepetition())
            || WordsOf(failure).Contains("StackOverflow", StringComparison.Ordinal);
    }

    private static string WordsOf(Reply failure)
    {
        var body = failure.Body.Span;
        var length = Math.Min(body.Length, DiagnosisLength);
        return Encoding.UTF8.GetString(
            failure.Failure == ReplyFailure.Broken ? body[^length..] : body[..length]
        );
    }

    /// <summary>The endpoint's own status and words come first, so that a program which reads those still finds them.</summary>
    private static HttpResponseMessage BothCauses(Reply failure, PortolanException own)
    {
        var hasStatus = failure.Failure == ReplyFailure.ErrorStatus;
        var first = hasStatus ? WordsOf(failure).TrimEnd() : "The endpoint's reply broke off.";
        var text = $"{first}\n\nPortolan then evaluated the query itself, and failed too: {own.Message}\n";
        return new HttpResponseMessage(hasStatus ? (HttpStatusCode)failure.Status : HttpStatusCode.BadGateway)
        {
            Content = new StringContent(text, Encoding.UTF8, "text/plain"),
        };
    }
}
