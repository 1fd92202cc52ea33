using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Access;

namespace Portolan.Proxy.Routes.Mcp.Transport;

/// <summary>An MCP client, as the rest of the proxy sees it. It never has the right to update.</summary>
internal sealed class Agent
{
    private Agent(Caller caller) => Caller = caller with { MayUpdate = false };

    /// <summary>The client that started this process, and so needs no credentials.</summary>
    public static Agent Local { get; } =
        new(new Caller(Identity: "", MayUpdate: false, UpstreamCredentials: null));

    public Caller Caller { get; }

    /// <summary>Those of its headers that bear on an answer.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Headers { get; private init; } = [];

    public Endpoint? Endpoint { get; private init; }

    /// <summary>What tells it from other clients with the same credentials, if it sends that.</summary>
    public string? Session { get; private init; }

    public static Agent Of(HttpContext context)
    {
        var request = context.Request;
        var forwarded = context
            .RequestServices.GetRequiredService<GatewaySettings>()
            .ForwardedHeadersOf(request);
        var wishes = new[] { "Cache-Control", SparqlRequest.EvaluateHeader }
            .Where(request.Headers.ContainsKey)
            .Select(name => KeyValuePair.Create(name, request.Headers[name].ToString()));
        return new Agent(Caller.Of(context))
        {
            Headers = [.. forwarded, .. wishes],
            Endpoint = context.GetEndpoint(),
            Session = context.Features.Get<SessionTag>()?.Value,
        };
    }
}
