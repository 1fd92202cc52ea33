using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Explorer;

/// <summary>Serves the explorer: its page at <c>/</c>, and its other files under <c>/explorer/</c>.</summary>
internal sealed class ExplorerFeature : IFeature
{
    private static readonly string[] Reading = [HttpMethods.Get, HttpMethods.Head];

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        // The files hold no data, so they need no key and count against no rate. The page's own requests do.
        routes.MapMethods("/", Reading, ServePageAsync).AllowAnonymous().ExcludeFromDescription();
        routes
            .MapMethods("/explorer/assets/{name}", Reading, ServeAssetAsync)
            .AllowAnonymous()
            .ExcludeFromDescription();
        routes
            .MapGet("/explorer/about", (SourceSettings source, ExplorationSettings settings) =>
                About.Of(source, settings)
            )
            .WithSummary("The kind of data that the proxy serves, and the prefixes that it knows.");
    }

    private static Task ServePageAsync(HttpContext context)
    {
        var request = context.Request;
        if (!request.Path.HasValue)
        {
            // The page's addresses are relative, so under a path prefix it must be read from "prefix/".
            context.Response.Redirect($"{request.PathBase}/{request.QueryString}");
            return Task.CompletedTask;
        }

        var page = EmbeddedFile.Find("index.html")
            ?? throw new PortolanException(
                Fault.NotFound,
                "This build has no explorer. Build it without SkipExplorer."
            );
        return page.SendAsync(context, "no-cache");
    }

    private static Task ServeAssetAsync(HttpContext context, string name)
    {
        var asset = EmbeddedFile.Find($"explorer/assets/{name}")
            ?? throw new PortolanException(Fault.NotFound, "The explorer has no such file. Reload the page.");

        // An asset's name holds a hash of its content.
        return asset.SendAsync(context, "public, max-age=31536000, immutable");
    }
}
