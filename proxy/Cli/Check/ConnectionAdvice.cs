using Portolan.Graphs;
using Portolan.Proxy.Transport;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Cli.Check;

/// <summary>What to try when the endpoint has not answered its first query.</summary>
internal static class ConnectionAdvice
{
    private const string UsualPaths =
        "The usual paths are /sparql (Virtuoso, Neptune), /DATASET/sparql (Fuseki), /blazegraph/sparql, "
        + "/repositories/NAME (GraphDB, RDF4J) and /query (Oxigraph).";

    public static Finding After(PortolanException failure, CredentialSettings credentials)
    {
        var text = $"{CauseOf(failure)} {AdviceFor(failure, credentials)}".TrimEnd();
        return new Finding(Topic.Connection, Verdict.Failed, text) { Value = false };
    }

    /// <summary>The failure's message, unless that names a time limit of the server's that the check has set itself.</summary>
    public static string CauseOf(PortolanException failure) =>
        failure is { Fault: Fault.TimedOut, UpstreamStatus: null }
            ? "No whole answer came in time. --timeout gives the check longer."
            : failure.Message;

    private static string AdviceFor(PortolanException failure, CredentialSettings credentials) =>
        failure switch
        {
            { UpstreamStatus: 401 or 403 } => SignInAdvice(failure, credentials),
            { UpstreamStatus: 404 or 405 } => $"Check the path. {UsualPaths}",
            EndpointFailure { IsWebPage: true } => $"Check the credentials and the path. {UsualPaths}",
            _ => "",
        };

    private static string SignInAdvice(PortolanException refusal, CredentialSettings credentials)
    {
        var wantsDigest = Offers(refusal, "Digest") && !Offers(refusal, "Basic");
        if (wantsDigest && credentials is { User: not null, Scheme: PasswordScheme.Basic })
        {
            return "It wants Digest authentication: add --upstream-auth digest.";
        }

        if (credentials.SetsAuthorization)
        {
            return "It refuses these credentials.";
        }

        if (wantsDigest)
        {
            return "Sign in with --upstream-user, --upstream-password-file and --upstream-auth digest.";
        }

        if (Offers(refusal, "Basic"))
        {
            return "Sign in with --upstream-user and --upstream-password-file.";
        }

        return Offers(refusal, "Bearer")
            ? "Sign in with --upstream-token-file."
            : "It may want a token (--upstream-token-file), a key (--upstream-header-file), a --user-agent with a "
                + "contact address or, on Neptune, signed requests.";
    }

    private static bool Offers(PortolanException refusal, string scheme) =>
        refusal.Challenges.Any(challenge => challenge.StartsWith(scheme, StringComparison.OrdinalIgnoreCase));
}
