using Microsoft.OpenApi;
using Portolan.Exploration.Operations;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Reference;

/// <summary><c>/openapi.json</c>, and Swagger UI over it at <c>/reference/</c>.</summary>
internal sealed class ReferenceFeature : IFeature
{
    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var document = new Lazy<Task<string>>(() =>
            ApiDocument
                .Of(routes.ServiceProvider.GetRequiredService<OperationCatalog>())
                .SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1)
        );
        routes
            .MapGet("/openapi.json", async () => Results.Text(await document.Value, "application/json"))
            .AllowAnonymous();

        var pages = routes
            .CreateApplicationBuilder()
            .Use(
                (context, next) =>
                {
                    // The pages are static files, which are served only where no route has matched.
                    context.SetEndpoint(null);
                    return next(context);
                }
            );
        pages.UseSwaggerUI(
            new Swashbuckle.AspNetCore.SwaggerUI.SwaggerUIOptions
            {
                RoutePrefix = "reference",
                DocumentTitle = "Portolan's routes",
                ConfigObject = { Urls = [new() { Url = "../openapi.json", Name = "Portolan" }] },
            }
        );
        routes.MapGet("/reference/{**file}", pages.Build()).AllowAnonymous();
    }
}
