using System.Security.Cryptography;
using System.Text;
using ModelContextProtocol.Protocol;
using Portolan.Graphs;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Mcp.Transport;

internal sealed record SessionTag(string Value);

/// <summary>Holds a request to <c>/mcp</c> to the proxy's rules on origins and memory, before the SDK reads it.</summary>
/// <remarks>
/// Before the protocol's revision of 2026, a client cancels a call by a second request, which a stateless server cannot match
/// with the first. So such a client is given a session id. Nothing is stored under it: it only tells whose call is meant.
/// </remarks>
internal sealed class McpGate(RunningCalls calls, RequestMemory memory)
{
    private const string SessionHeader = "Mcp-Session-Id";

    // The messages that the gate acts on are short, and the others need not be parsed twice.
    private const int LongestInspected = 64 * 1024;

    public async Task ServeAsync(HttpContext context, RequestDelegate transport)
    {
        if (Caller.Of(context).IsFromForeignPage)
        {
            throw new PortolanException(
                Fault.Forbidden,
                "The request comes from a page whose origin --cors-origin does not allow."
            );
        }

        var request = context.Request;
        if (request.Headers.Remove(SessionHeader, out var session))
        {
            context.Features.Set(new SessionTag(session.ToString()));
        }

        var body = await memory.ReadBodyAsync(context);
        if (body.Length <= LongestInspected)
        {
            Inspect(context, body);
        }
        else
        {
            memory.ReserveForParsing(context, Encoding.UTF8.GetString(body));
        }

        request.Body = new MemoryStream(body);
        await transport(context);
    }

    private void Inspect(HttpContext context, byte[] body)
    {
        switch (MessageHead.TryRead(body))
        {
            case { Method: RequestMethods.Initialize }:
                context.Response.Headers[SessionHeader] = RandomNumberGenerator.GetHexString(
                    32,
                    lowercase: true
                );
                break;
            case { Cancelled: { } id }:
                calls.Cancel(Agent.Of(context), id);
                break;
        }
    }
}
