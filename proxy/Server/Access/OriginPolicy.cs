using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Server.Access;

/// <summary>Holds browsers to <c>--cors-origin</c> where CORS itself does not: forms that write, and answers loaded as scripts.</summary>
internal sealed class OriginPolicy(HostSettings settings)
{
    private readonly bool _allowsAny = settings.AllowsAnyOrigin;

    /// <summary>Whether a browser sent the request for a page whose origin is not allowed.</summary>
    public bool IsFromForeignPage(HttpRequest request)
    {
        if (_allowsAny)
        {
            return false;
        }

        var site = request.Headers["Sec-Fetch-Site"].ToString();
        if (site is "same-origin" or "none")
        {
            return false;
        }

        string? origin = request.Headers.Origin;
        if (origin is null)
        {
            return site.Length > 0;
        }

        var isAllowed =
            origin != "none" && settings.CorsOrigins.Contains(origin, StringComparer.OrdinalIgnoreCase);

        // Browsers send no Sec-Fetch-Site over plain HTTP. The scheme is not compared, since TLS may have ended before here.
        var isOwn =
            site.Length == 0 && origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase);
        return !isAllowed && !isOwn;
    }

    /// <summary>Whether a page of any origin could have read the same answer by CORS, which sends no credentials.</summary>
    public bool IsPublic(Caller caller) => _allowsAny && caller.Identity.Length == 0;

    /// <summary>Lets the request have its answer as JSONP.</summary>
    /// <exception cref="PortolanException">The answer is not for every page.</exception>
    public void AdmitScript(HttpContext context, string parameter)
    {
        if (!IsPublic(Caller.Of(context)))
        {
            throw new PortolanException(
                Fault.Forbidden,
                $"{parameter}: JSONP would let a page of any origin read the answer. "
                    + "It is given only with --cors-origin *, and to clients without credentials. Use CORS."
            )
            {
                Parameter = parameter,
            };
        }

        context.Features.Set(new AdmittedScript());
    }

    public static bool IsAdmittedScript(HttpContext context) =>
        context.Features.Get<AdmittedScript>() is not null;

    private sealed class AdmittedScript;
}
