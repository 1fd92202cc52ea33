using Portolan.Graphs;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Caching;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Decides who may write, and forgets what a write may have changed.</summary>
internal sealed class UpdateGuard(
    [FromKeyedServices(ServiceKeys.Neighbours)] ICacheStore neighbours,
    [FromKeyedServices(ServiceKeys.Responses)] ICacheStore responses,
    UpdateWatch watch
)
{
    /// <param name="cause">What makes the request a write.</param>
    /// <exception cref="PortolanException">The caller may not.</exception>
    public static void Admit(Caller caller, string cause)
    {
        if (caller.MayUpdate)
        {
            return;
        }

        var obstacle = caller.IsFromForeignPage
            ? "It comes from a page whose origin --cors-origin does not allow."
            : "That needs --allow-updates, and a client with the right to update.";
        throw new PortolanException(
            Fault.Forbidden,
            $"The request could change the store ({cause}). {obstacle}"
        );
    }

    /// <summary>Also refuses GET and HEAD, which links, images and crawlers send without anyone meaning to.</summary>
    public static void Admit(HttpContext context, string cause)
    {
        Admit(Caller.Of(context), cause);
        if (HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method))
        {
            context.Response.Headers.Allow = HttpMethods.Post;
            throw new BadHttpRequestException(
                $"The request could change the store ({cause}). Send it by POST.",
                StatusCodes.Status405MethodNotAllowed
            );
        }
    }

    /// <summary>Called when a write has ended, however it ended: a failed one may still have changed something.</summary>
    public async Task ForgetAsync()
    {
        // Answers are made from neighbours, so those go first.
        await neighbours.ClearAsync();
        watch.Announce();
        await responses.ClearAsync();
    }
}
