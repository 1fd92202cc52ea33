using Portolan.Graphs;

namespace Portolan.Proxy.Gateway;

/// <summary>Judges the parameters beside the text. Virtuoso pastes several of them into the query as they stand.</summary>
internal static class ParameterGuard
{
    /// <summary>
    /// The parameter that makes the endpoint write, or run a text that the proxy has not seen. Null if none does.
    /// </summary>
    /// <exception cref="PortolanException">A parameter could break out of its place in the query.</exception>
    public static string? FindWrite(List<KeyValuePair<string, string>> parameters)
    {
        string? write = null;
        foreach (var (name, value) in parameters)
        {
            if (!TermSyntax.IsWritableIri(name))
            {
                throw PortolanException.BadRequest(
                    $"{TermSyntax.Quote(name)} cannot be the name of a parameter."
                );
            }

            switch (name.ToLowerInvariant())
            {
                case "default-graph-uri"
                or "named-graph-uri"
                or "using-graph-uri"
                or "using-named-graph-uri" when !TermSyntax.IsWritableIri(value):
                    throw Invalid(name, $"{TermSyntax.Quote(value)} is not an IRI. Give it without < and >.");
                case "format" or "output" when value.Any(char.IsControl):
                    throw Invalid(name, $"{TermSyntax.Quote(value)} is not a format.");
                case "should-sponge"
                or "get-login"
                or "query-uri"
                or "xslt-uri"
                or "fname" when value.Length > 0:
                case "save" when value is not ("" or "display"):
                case "find":
                    write ??= $"the parameter {name}";
                    break;
            }
        }

        return write;
    }

    private static PortolanException Invalid(string name, string fault) =>
        new(Fault.BadRequest, $"{name}: {fault}") { Parameter = name };
}
