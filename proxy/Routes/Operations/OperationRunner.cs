using System.Diagnostics;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Data.Named;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Server.Observability;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>Runs explorations for HTTP requests, within the proxy's shared limits. What a request holds ends with it.</summary>
internal sealed class OperationRunner(
    OperationCatalog catalog,
    ExplorationQueue queue,
    MemoryAllowance memory,
    GatewaySettings gateway,
    ProxyMetrics metrics,
    ProblemReporter reporter,
    TimeProvider clock,
    IServiceProvider services
)
{
    private static readonly ActivitySource Traces = new(ProxyMetrics.Name);

    // A named source's own proxy knows no other source.
    private readonly IReadOnlyList<NamedSource> _named = services.GetService<SourceRegistry>()?.All ?? [];

    public IGraphSource Source { get; } = LazySource.Of(services);

    /// <summary>Does all that an operation's route does once it has read the parameters.</summary>
    public async Task RespondAsync(
        HttpContext context,
        IOperation operation,
        IEnumerable<KeyValuePair<string, string>> given
    )
    {
        var isForEndpoint = given.ToLookup(parameter => IsForEndpoint(operation, parameter.Key));
        context.Features.Set(
            new Forwarding(gateway.ForwardedHeadersOf(context.Request), [.. isForEndpoint[true]])
        );
        var arguments = new Arguments(operation, isForEndpoint[false], catalog.Settings);
        var response = context.Response;
        if (EventStream.IsAskedFor(context.Request))
        {
            await StreamAsync(context, arguments);
            return;
        }

        var delivery = new Delivery(arguments, context.Request.Headers.Accept);
        var answer = await RunAsync(context, arguments, listener: null);
        var write = await delivery.PrepareAsync(answer);
        response.ContentType = delivery.Format.ContentType;
        response.Headers[Reply.CompleteHeader] = answer.Complete ? "true" : "false";
        response.Headers.Vary = "Accept";
        response.Headers.CacheControl = answer.Complete ? "private, no-cache" : "no-store";
        await write(response.Body, context.RequestAborted);
    }

    /// <summary>Begins the evaluation of a query, in the context that the endpoint would have been given.</summary>
    public Task<Visit> BeginAsync(HttpContext context, Limits limits, SparqlRequest request)
    {
        context.Features.Set(request.Forwarded);
        return BeginAsync(context, limits, request.Dataset);
    }

    /// <summary>Waits for the request's turn to explore, and opens its account with the source.</summary>
    public async Task<Visit> BeginAsync(
        HttpContext context,
        Limits limits,
        Dataset dataset,
        IProgress<Progress>? listener = null
    )
    {
        var caller = Caller.Of(context);
        if (context.Features.Get<Admission>() is null)
        {
            context.Response.RegisterForDispose(
                await queue.EnterAsync(caller.Account, context.RequestAborted)
            );
            context.Features.Set(new Admission());
        }

        var budget = new Budget(limits with { Memory = memory }, clock, context.RequestAborted)
        {
            Listener = listener,
        };
        context.Response.OnCompleted(() =>
        {
            metrics.CountSpending(budget);
            budget.Dispose();
            return Task.CompletedTask;
        });
        return new Visit(budget)
        {
            Dataset = dataset,
            Credentials = caller.UpstreamCredentials,
            Forwarded = context.Features.Get<Forwarding>()
                ?? new(gateway.ForwardedHeadersOf(context.Request), []),
            Refresh = context.Request.GetTypedHeaders().CacheControl?.NoCache == true,
            Sources = _named,
        };
    }

    /// <summary>Whether a route's parameter is not the operation's own, and selects data at the endpoint.</summary>
    private bool IsForEndpoint(IOperation operation, string name)
    {
        var selectsData =
            EngineParameters.RoleOf(name) == ParameterRole.SelectsData
            || gateway.ForwardedParameters.Contains(name);
        return selectsData && !operation.Parameters.Concat(CommonParameters.All).Any(own => own.Name == name);
    }

    private async Task StreamAsync(HttpContext context, Arguments arguments)
    {
        var delivery = new Delivery(arguments, accept: null, preferred: "json");
        var events = new EventStream(context.Response, clock);
        try
        {
            var write = await events.FollowAsync(async () =>
                await delivery.PrepareAsync(await RunAsync(context, arguments, events.Progress))
            );
            await events.SendAsync("answer", data => write(data, context.RequestAborted));
        }
        catch (PortolanException failure) when (!context.RequestAborted.IsCancellationRequested)
        {
            await events.SendAsync(reporter.Report(context, failure));
        }
    }

    public async Task<Answer> RunAsync(
        HttpContext context,
        Arguments arguments,
        IProgress<Progress>? listener
    )
    {
        var visit = await BeginAsync(
            context,
            CommonParameters.LimitsOf(arguments),
            CommonParameters.DatasetOf(arguments),
            listener
        );
        using var trace = Traces.StartActivity(arguments.Operation.Name);
        var outcome = "abandoned";
        try
        {
            var answer = await OperationCatalog.RunAsync(
                arguments,
                CommonParameters.OpenView(arguments, Source, visit)
            );
            outcome = answer.Complete ? "complete" : "partial";
            return answer;
        }
        catch (Exception failure) when (!context.RequestAborted.IsCancellationRequested)
        {
            outcome = Problem.Of(failure).Kind;
            trace?.SetStatus(ActivityStatusCode.Error);
            throw;
        }
        finally
        {
            metrics.RecordOperation(arguments.Operation.Name, outcome, visit.Budget.Elapsed);
            trace
                ?.SetTag("portolan.outcome", outcome)
                .SetTag("portolan.nodes", visit.Budget.Nodes)
                .SetTag("portolan.upstream_requests", visit.Budget.UpstreamRequests)
                .SetTag("portolan.cache_hits", visit.Budget.CacheHits);
        }
    }

    /// <summary>Marks a request that has its place, so that a second exploration in it cannot wait for the first.</summary>
    private sealed class Admission;
}
