namespace Portolan.Sources.Endpoints;

/// <summary>Where the engines that keep updates apart from queries usually take them.</summary>
internal static class UpdateUrls
{
    /// <summary>The usual update URL beside a query URL, judged by its shape alone, or null if there is none.</summary>
    public static Uri? Likely(Uri queryUrl)
    {
        var segments = queryUrl.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);
        string[]? path = segments switch
        {
            // RDF4J and GraphDB
            [.., "repositories", _] => [.. segments, "statements"],

            // Oxigraph, Stardog and Fuseki
            [.. var dataset, "query"] => [.. dataset, "update"],

            // Fuseki. A bare /sparql, as on Virtuoso and Neptune, takes updates itself.
            [_, .., "sparql"] when !IsBlazegraph(segments) => [.. segments[..^1], "update"],
            _ => null,
        };
        if (path is null)
        {
            return null;
        }

        return new Uri(
            $"{queryUrl.GetLeftPart(UriPartial.Authority)}/{string.Join('/', path)}{queryUrl.Query}"
        );
    }

    private static bool IsBlazegraph(string[] segments) =>
        segments is ["blazegraph" or "bigdata", "sparql"] or [.., "namespace", _, "sparql"];
}
