using Portolan.Graphs;

namespace Portolan.Proxy.Upstreams;

internal sealed class NoEndpoint : HttpMessageHandler
{
    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
        throw new PortolanException(Fault.NotFound, "There is no endpoint. Give --upstream.");
}
