using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Transport;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>
/// Judges the parameters beside the text. Virtuoso pastes several of them into the query as they stand, and QLever takes
/// commands and settings from them.
/// </summary>
internal sealed class ParameterGuard(
    GatewaySettings settings,
    CredentialSettings credentials,
    SourceSettings source
)
{
    private readonly bool _signsIn = credentials.SignsInTo(source);

    /// <summary>
    /// The parameter that makes the endpoint write, or run a text that the proxy has not seen. Null if none does.
    /// </summary>
    /// <exception cref="PortolanException">
    /// A parameter could break out of its place in the query, or do something unknown with the operator's rights.
    /// </exception>
    public string? FindWrite(IReadOnlyList<KeyValuePair<string, string>> parameters)
    {
        string? write = null;
        foreach (var (name, value) in parameters)
        {
            RequireWellFormed(name, value);
            if (EngineParameters.Writes(name, value))
            {
                write ??= $"the parameter {name}";
            }
            else if (_signsIn && !IsListed(name))
            {
                throw new PortolanException(
                    Fault.Forbidden,
                    $"The parameter {TermSyntax.Quote(name)} is not passed on with the operator's credentials. "
                        + "Leave it out, or have the operator list it with --forward-parameter."
                )
                {
                    Parameter = name,
                };
            }
        }

        return write;
    }

    private static void RequireWellFormed(string name, string value)
    {
        if (!TermSyntax.IsWritableIri(name))
        {
            throw PortolanException.BadRequest(
                $"{TermSyntax.Quote(name)} cannot be the name of a parameter."
            );
        }

        var known = name.ToLowerInvariant();
        var namesGraph =
            known is "default-graph-uri" or "named-graph-uri" or "using-graph-uri" or "using-named-graph-uri";
        if (namesGraph && !TermSyntax.IsWritableIri(value))
        {
            throw Invalid(name, $"{TermSyntax.Quote(value)} is not an IRI. Give it without < and >.");
        }

        if (known is "format" or "output" && value.Any(char.IsControl))
        {
            throw Invalid(name, $"{TermSyntax.Quote(value)} is not a format.");
        }
    }

    private static PortolanException Invalid(string name, string fault) =>
        new(Fault.BadRequest, $"{name}: {fault}") { Parameter = name };

    private bool IsListed(string name) =>
        EngineParameters.RoleOf(name) != ParameterRole.Unknown || settings.ForwardedParameters.Contains(name);
}
