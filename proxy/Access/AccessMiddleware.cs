using System.Security.Cryptography;
using System.Text;

namespace Portolan.Proxy.Access;

/// <summary>Finds out who is calling.</summary>
internal sealed class AccessMiddleware(RequestDelegate next, AccessSettings settings)
{
    public Task InvokeAsync(HttpContext context)
    {
        string? credentials = context.Request.Headers.Authorization;
        var identity = credentials is null ? "" : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(credentials)));
        context.Features.Set(new Caller(identity, settings.AllowUpdates, credentials));
        return next(context);
    }
}
