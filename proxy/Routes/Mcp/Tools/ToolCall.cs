using Microsoft.AspNetCore.Http.Features;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Mcp.Transport;
using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>
/// One call of a tool, as a request that never leaves the process. So it meets the same queue, budgets, guard and caches as a
/// request to a route, and what it holds is released when it ends.
/// </summary>
internal sealed class ToolCall : HttpResponseFeature, IAsyncDisposable
{
    private readonly Stack<(Func<object, Task> Callback, object State)> _atEnd = [];

    public ToolCall(Agent agent, IServiceProvider services, CancellationToken cancellation)
    {
        Context = new DefaultHttpContext { RequestServices = services, RequestAborted = cancellation };
        Context.Features.Set<IHttpResponseFeature>(this);
        Context.Features.Set(agent.Caller);
        Context.SetEndpoint(agent.Endpoint);
        Context.Request.Method = HttpMethods.Get;
        Context.Request.Protocol = HttpProtocol.Http11;
        Context.Request.Scheme = Uri.UriSchemeHttp;
        Context.Request.Host = new HostString("localhost");
        foreach (var (name, value) in agent.Headers)
        {
            Context.Request.Headers[name] = value;
        }
    }

    public HttpContext Context { get; }

    public IProgress<Progress>? Listener { get; init; }

    /// <summary>Makes a build of the catalogue give way until the call ends.</summary>
    public void CountAsActivity()
    {
        var users = Context.RequestServices.GetRequiredService<UserActivity>();
        users.Enter();
        Context.Response.OnCompleted(() =>
        {
            users.Leave();
            return Task.CompletedTask;
        });
    }

    public override void OnCompleted(Func<object, Task> callback, object state) =>
        _atEnd.Push((callback, state));

    public async ValueTask DisposeAsync()
    {
        while (_atEnd.TryPop(out var next))
        {
            await next.Callback(next.State);
        }
    }
}
