using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Routes.Catalog;

/// <summary>Tells <see cref="UserActivity"/> of each request that a build of the catalogue could slow down.</summary>
internal sealed class ActivityFilter(UserActivity users) : IStartupFilter
{
    // Probes and those who watch or await the build must not hold it up. MCP tools report for themselves.
    private static readonly string[] Ignored =
    [
        "/catalog",
        "/overview",
        "/void",
        "/healthz",
        "/readyz",
        "/metrics",
        "/mcp",
    ];

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            app.Use(
                (context, rest) =>
                    IsIgnored(context.Request.Path.Value ?? "") ? rest(context) : MeasureAsync(context, rest)
            );
            next(app);
        };

    private static bool IsIgnored(string path)
    {
        foreach (var route in Ignored)
        {
            if (path.EndsWith(route, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    private async Task MeasureAsync(HttpContext context, RequestDelegate rest)
    {
        users.Enter();
        try
        {
            await rest(context);
        }
        finally
        {
            users.Leave();
        }
    }
}
