using System.IO.Compression;
using Microsoft.Net.Http.Headers;

namespace Portolan.Proxy.Transport;

/// <summary>Asks the endpoint for compressed replies, and unpacks them before anything else reads them.</summary>
/// <remarks>The handler of .NET would also unpack what a forwarded path is to pass on as it is, such as a range.</remarks>
internal static class UpstreamCompression
{
    /// <returns>Whether it asked. A request that names its own codings, or a range, is left alone.</returns>
    public static bool Ask(HttpRequestMessage request)
    {
        var headers = request.Headers.NonValidated;
        if (headers.Contains(HeaderNames.AcceptEncoding) || headers.Contains(HeaderNames.Range))
        {
            return false;
        }

        return request.Headers.TryAddWithoutValidation(HeaderNames.AcceptEncoding, "gzip, br");
    }

    public static async ValueTask UnpackAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (!response.Content.Headers.NonValidated.TryGetValues(HeaderNames.ContentEncoding, out var codings))
        {
            return;
        }

        var coding = codings.ToString().ToLowerInvariant();
        if (coding is not ("gzip" or "x-gzip" or "br"))
        {
            return;
        }

        var packed = await response.Content.ReadAsStreamAsync(cancellation);
        response.ReplaceBody(
            coding == "br"
                ? new BrotliStream(packed, CompressionMode.Decompress)
                : new GZipStream(packed, CompressionMode.Decompress)
        );
        response.Content.Headers.Remove(HeaderNames.ContentEncoding);
        response.Content.Headers.Remove(HeaderNames.ContentLength);
    }
}
