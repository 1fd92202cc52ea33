namespace Portolan.Sources.Endpoints;

/// <summary>Finds the method and format that an endpoint takes, once it has refused the ones in use.</summary>
internal sealed class ProtocolNegotiator(Uri endpoint)
{
    private static readonly string[] Formats = [Protocol.JsonResults, Protocol.XmlResults];

    private volatile Protocol _current = Protocol.Preferred;
    private volatile bool _hasWorked;

    public Protocol Current => _current;

    /// <summary>Notes that the endpoint has answered a query.</summary>
    public void Confirm() => _hasWorked = true;

    /// <summary>Whether the endpoint may have refused the way of asking, and not the query.</summary>
    public bool MayMend(EndpointFailure refusal) =>
        NamesProtocol(refusal) || (!_hasWorked && MayMeanProtocol(refusal));

    /// <summary>The first protocol by which a trivial query is answered, or null if there is none.</summary>
    /// <param name="askTrivially">Throws an <see cref="EndpointFailure"/> unless the endpoint answers.</param>
    public async Task<Protocol?> NegotiateAsync(
        Protocol refused,
        EndpointFailure refusal,
        Func<Protocol, Task> askTrivially
    )
    {
        if (_current != refused)
        {
            return _current;
        }

        foreach (var method in Methods(refusal))
        {
            if (await FindFormatAsync(method, askTrivially) is { } found)
            {
                _current = found;
                _hasWorked = true;
                return found;
            }
        }

        return null;
    }

    private static bool NamesProtocol(EndpointFailure refusal) =>
        refusal.UpstreamStatus is 405 or 406 or 415 or 501;

    // Content delivery networks refuse a POST with 403, routers with 404, and some servers just show their query form.
    private static bool MayMeanProtocol(EndpointFailure refusal) =>
        refusal.UpstreamStatus is 400 or 403 or 404 || refusal.IsWebPage;

    private static async Task<Protocol?> FindFormatAsync(
        QueryMethod method,
        Func<Protocol, Task> askTrivially
    )
    {
        foreach (var format in Formats)
        {
            var protocol = new Protocol(method, format);
            try
            {
                await askTrivially(protocol);
                return protocol;
            }
            catch (EndpointFailure refusal) when (NamesProtocol(refusal) || MayMeanProtocol(refusal))
            {
                var mayMeanFormat = refusal.UpstreamStatus is 400 or 406 or 415 || refusal.IsWebPage;
                if (!mayMeanFormat)
                {
                    return null;
                }
            }
        }

        return null;
    }

    private IEnumerable<QueryMethod> Methods(EndpointFailure refusal)
    {
        yield return QueryMethod.Form;
        if (endpoint.Query.Length > 0)
        {
            yield return QueryMethod.FormAlone;
        }

        // It would hang Virtuoso, so it is tried only where the form's media type was refused.
        if (refusal.UpstreamStatus == 415 || _current.Method == QueryMethod.DirectPost)
        {
            yield return QueryMethod.DirectPost;
        }

        yield return QueryMethod.Get;
    }
}
