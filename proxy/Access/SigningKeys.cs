using System.Security.Cryptography;
using System.Text;
using Microsoft.IdentityModel.Tokens;

namespace Portolan.Proxy.Access;

internal static class SigningKeys
{
    /// <returns>The keys that <c>--jwt-key</c> gives, or none if it is malformed.</returns>
    public static IList<SecurityKey> Read(string text)
    {
        try
        {
            // A public key must never be taken for a secret: anyone could sign with it.
            return text.TrimStart().StartsWith('{') ? new JsonWebKeySet(text).GetSigningKeys()
                : text.Contains("-----BEGIN", StringComparison.Ordinal) ? [ReadPem(text)]
                : Encoding.UTF8.GetBytes(text) is { Length: >= 32 } secret
                    ? [new SymmetricSecurityKey(secret)]
                : [];
        }
        catch (Exception malformed) when (malformed is ArgumentException or CryptographicException)
        {
            return [];
        }
    }

    private static SecurityKey ReadPem(string text)
    {
        try
        {
            using var rsa = RSA.Create();
            rsa.ImportFromPem(text);
            return new RsaSecurityKey(rsa.ExportParameters(includePrivateParameters: false));
        }
        catch (CryptographicException)
        {
            var curve = ECDsa.Create();
            curve.ImportFromPem(text);
            return new ECDsaSecurityKey(curve);
        }
    }
}
