using System.Security.Cryptography;
using System.Text;
using Microsoft.IdentityModel.Tokens;

namespace Portolan.Proxy.Server.Access;

internal static class SigningKeys
{
    /// <returns>The keys that <c>--jwt-key</c> gives, or none if it is malformed.</returns>
    public static IList<SecurityKey> Read(string text)
    {
        try
        {
            if (text.TrimStart().StartsWith('{'))
            {
                return new JsonWebKeySet(text).GetSigningKeys();
            }

            // A public key must never be taken for a secret: anyone could sign with it.
            if (text.Contains("-----BEGIN", StringComparison.Ordinal))
            {
                return [ReadPem(text)];
            }

            var secret = Encoding.UTF8.GetBytes(text);
            return secret.Length >= 32 ? [new SymmetricSecurityKey(secret)] : [];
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
