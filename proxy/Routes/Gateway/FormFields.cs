using System.Net;
using System.Text;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Decodes URL-encoded fields strictly, since a replacement character would change the client's query unseen.</summary>
internal static class FormFields
{
    public static Encoding Utf8 { get; } =
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static List<KeyValuePair<string, string>> Of(QueryString query) =>
        query.HasValue ? Of(Encoding.UTF8.GetBytes(query.Value!, 1, query.Value!.Length - 1), Utf8) : [];

    public static List<KeyValuePair<string, string>> Of(byte[] form, Encoding encoding)
    {
        List<KeyValuePair<string, string>> fields = [];
        foreach (var range in form.AsSpan().Split((byte)'&'))
        {
            var (start, length) = range.GetOffsetAndLength(form.Length);
            var equalsSign = form.AsSpan(range).IndexOf((byte)'=');
            if (equalsSign > 0)
            {
                fields.Add(
                    new(
                        Unescape(start, equalsSign),
                        Unescape(start + equalsSign + 1, length - equalsSign - 1)
                    )
                );
            }
            else if (equalsSign < 0 && length > 0)
            {
                fields.Add(new(Unescape(start, length), ""));
            }
        }

        return fields;

        string Unescape(int start, int length) =>
            Decode(WebUtility.UrlDecodeToBytes(form, start, length), encoding);
    }

    public static string Decode(byte[] bytes, Encoding encoding)
    {
        try
        {
            return encoding.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            throw PortolanException.BadRequest("The request is not UTF-8 text.");
        }
    }
}
