using System.Net;
using System.Text;
using Portolan.Proxy.Routes.Gateway;

namespace Portolan.Proxy.Transport;

/// <summary>
/// Places the parameters of an upstream's own URL when a client's form is posted. QLever refuses them in the URL, while a
/// gateway before an endpoint may look for its key nowhere else. So those that engines document go into the form, and any
/// other stays in the URL until the endpoint has refused it there and taken it in the form.
/// </summary>
internal sealed class FormParameterHandler(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private volatile Place _place;

    private enum Place
    {
        Unknown,
        Url,
        Form,
    }

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var query = request.RequestUri!.Query;
        if (!request.IsClientsForm() || query.Length <= 1 || _place == Place.Url)
        {
            return await base.SendAsync(request, cancellationToken);
        }

        if (_place == Place.Form || AreDocumented(query))
        {
            return await SendInFormAsync(request, cancellationToken);
        }

        var response = await base.SendAsync(request, cancellationToken);
        if (response.StatusCode != HttpStatusCode.BadRequest)
        {
            Learn(Place.Url, response);
            return response;
        }

        var second = await SendInFormAsync(request, cancellationToken);
        Learn(Place.Form, second);
        if (second.IsSuccessStatusCode || second.StatusCode == HttpStatusCode.BadRequest)
        {
            response.Dispose();
            return second;
        }

        second.Dispose();
        return response;
    }

    private static bool AreDocumented(string query) =>
        query[1..]
            .Split('&')
            .All(field => EngineParameters.RoleOf(field.Split('=')[0]) != ParameterRole.Unknown);

    private void Learn(Place place, HttpResponseMessage response)
    {
        if (response.IsSuccessStatusCode)
        {
            _place = place;
        }
    }

    private async Task<HttpResponseMessage> SendInFormAsync(
        HttpRequestMessage request,
        CancellationToken cancellation
    )
    {
        var url = request.RequestUri!;
        var form = request.Content!;
        var fields = await form.ReadAsByteArrayAsync(cancellation);
        request.RequestUri = UpstreamRequests.Verbatim(url.Origin() + url.AbsolutePath);
        request.Content = new ByteArrayContent([.. Encoding.UTF8.GetBytes(url.Query[1..] + "&"), .. fields]);
        request.Content.Headers.ContentType = form.Headers.ContentType;
        try
        {
            return await base.SendAsync(request, cancellation);
        }
        finally
        {
            // The request may go on to another replica, whose URL has the parameters again.
            request.RequestUri = url;
            request.Content = form;
        }
    }
}
