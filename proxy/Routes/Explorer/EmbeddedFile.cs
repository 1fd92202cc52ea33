using System.Collections.Frozen;
using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Portolan.Proxy.Routes.Explorer;

/// <summary>One file of the explorer's bundle, read from the assembly and compressed when it is first asked for.</summary>
internal sealed class EmbeddedFile
{
    /// <summary>Nothing inline and nothing from elsewhere: even data that reached the page as markup could not act.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const string Folder = "web/";

    private static readonly FrozenDictionary<string, Lazy<EmbeddedFile>> Bundle = typeof(EmbeddedFile)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(
            name => name[Folder.Length..].Replace('\\', '/'),
            name => new Lazy<EmbeddedFile>(() => new(name))
        );

    private readonly string _mediaType;
    private readonly string _hash;
    private readonly byte[] _content;
    private readonly (string Coding, byte[] Bytes)[] _compressed;

    private EmbeddedFile(string resource)
    {
        using var stream = typeof(EmbeddedFile).Assembly.GetManifestResourceStream(resource)!;
        _content = new byte[stream.Length];
        stream.ReadExactly(_content);
        _hash = Convert.ToHexStringLower(SHA256.HashData(_content), 0, 12);
        _mediaType = new FileExtensionContentTypeProvider().TryGetContentType(resource, out var type)
            ? type
            : "application/octet-stream";
        _compressed = _mediaType.StartsWith("font/", StringComparison.Ordinal)
            ? []
            :
            [
                (
                    "br",
                    Compress(output => new BrotliStream(output, new BrotliCompressionOptions { Quality = 6 }))
                ),
                ("gzip", Compress(output => new GZipStream(output, CompressionLevel.Optimal))),
            ];
    }

    public static EmbeddedFile? Find(string path) => Bundle.GetValueOrDefault(path)?.Value;

    public Task SendAsync(HttpContext context, string cacheControl)
    {
        var accepted = context.Request.GetTypedHeaders().AcceptEncoding.Where(coding => coding.Quality != 0);
        var (coding, bytes) = _compressed.FirstOrDefault(
            form => accepted.Any(asked => asked.Value == form.Coding),
            (Coding: "", Bytes: _content)
        );
        var headers = context.Response.Headers;
        headers.CacheControl = cacheControl;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";
        headers.Append(HeaderNames.Vary, HeaderNames.AcceptEncoding);
        if (coding.Length > 0)
        {
            headers.ContentEncoding = coding;
        }

        return Results
            .Bytes(bytes, _mediaType, entityTag: new EntityTagHeaderValue($"\"{_hash}{coding}\""))
            .ExecuteAsync(context);
    }

    private byte[] Compress(Func<Stream, Stream> open)
    {
        using var output = new MemoryStream();
        using (var compressor = open(output))
        {
            compressor.Write(_content);
        }

        return output.ToArray();
    }
}
