using Portolan.Exploration.Functions;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Operations;
using Portolan.Sparql.QueryEngine.Planning;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary><c>/sparql/explain</c>: who would answer a query, why, and in which parts.</summary>
internal sealed class QueryExplainer(
    SparqlRequestReader reader,
    QueryRouter router,
    OperationRunner runner,
    LocalGraph local,
    QuerySettings settings
)
{
    public async Task ServeAsync(HttpContext context)
    {
        var request = await reader.ReadAsync(context);
        if (request is null || request.Classification.IsUpdate)
        {
            throw new PortolanException(
                Fault.BadRequest,
                "Give a query to explain. An update is always the endpoint's."
            )
            {
                Parameter = SparqlRequest.Query,
            };
        }

        var routing = await router.RouteAsync(request, context.RequestAborted);
        var visit = await runner.BeginAsync(context, settings.Limits, request);
        var engine = await visit.Budget.EnforceAsync(() => runner.Source.IdentifyAsync(visit).AsTask());
        var steps = routing.Query is { } query
            ? await query.ExplainAsync(runner.Source, visit, local.Graph)
            : [new PlanStep(IsEndpoints: true, "Answer the query as it is written", request.Text)];
        var explanation = new
        {
            evaluated = Who(isEndpoint: routing.Query is null),
            reason = routing.Reason,
            engine = engine.ToString().ToLowerInvariant(),
            parts = steps.Select(Describe),
        };
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        await context.Response.WriteAsJsonAsync(explanation, context.RequestAborted);
    }

    private static string Who(bool isEndpoint) => isEndpoint ? Reply.ByEndpoint : "portolan";

    private static Dictionary<string, string> Describe(PlanStep step)
    {
        var part = new Dictionary<string, string>
        {
            ["by"] = Who(step.IsEndpoints),
            ["description"] = step.Description,
        };
        if (step.Sparql is { } text)
        {
            part["sparql"] = text;
        }

        return part;
    }
}
