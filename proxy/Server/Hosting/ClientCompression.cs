using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.ResponseCompression;
using Microsoft.Extensions.Options;
using Portolan.Proxy.Routes.Operations;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>Compresses responses with Brotli or gzip for the clients that accept them.</summary>
internal sealed class ClientCompression(
    IServiceProvider services,
    IOptions<ResponseCompressionOptions> options
) : ResponseCompressionProvider(services, options)
{
    // Anything smaller fits in one packet as it is.
    private const int LeastBytes = 1024;

    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<IResponseCompressionProvider, ClientCompression>();
        services.AddResponseCompression(options =>
        {
            options.EnableForHttps = true;
            options.MimeTypes = ["text/*", "application/*", "image/svg+xml"];
            options.ExcludedMimeTypes =
            [
                EventStream.MediaType,
                "application/gzip",
                "application/octet-stream",
                "application/zip",
            ];
        });
    }

    public static void UseIn(IApplicationBuilder app)
    {
        app.UseResponseCompression();
        app.Use(
            (context, next) =>
            {
                // Bytes that waited in the compressor would delay a slow answer, and hide that a failed one has begun.
                if (context.Request.Headers.AcceptEncoding.Count > 0)
                {
                    context.Features.GetRequiredFeature<IHttpResponseBodyFeature>().DisableBuffering();
                }

                return next(context);
            }
        );
    }

    public override bool ShouldCompressResponse(HttpContext context)
    {
        var response = context.Response;
        if (response.ContentLength < LeastBytes || !base.ShouldCompressResponse(context))
        {
            return false;
        }

        // A strong tag stands for the exact bytes.
        if (response.Headers.ETag.ToString() is ['"', ..] tag)
        {
            response.Headers.ETag = "W/" + tag;
        }

        return true;
    }
}
