using Portolan.Graphs;

namespace Portolan.Proxy.Transport;

/// <summary>
/// Stands where the network would, over files and Linked Data. Their queries are answered before they get here.
/// </summary>
internal sealed class NoEndpoint : HttpMessageHandler
{
    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    ) =>
        throw new PortolanException(
            Fault.Forbidden,
            "Only an endpoint takes updates. Files and Linked Data are read-only."
        );
}
