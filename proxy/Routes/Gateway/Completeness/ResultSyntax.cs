namespace Portolan.Proxy.Routes.Gateway;

/// <summary>The families of syntax that endpoints answer in.</summary>
internal enum ResultSyntax
{
    Other,
    Json,
    JsonLd,
    Xml,
    RdfXml,
    Csv,
    Tsv,

    /// <summary>Turtle, TriG, N-Triples and N-Quads.</summary>
    Turtle,

    /// <summary><c>text/plain</c>, which is N-Triples to some engines and a drawn table to others.</summary>
    Plain,
}

internal static class ResultSyntaxes
{
    public static ResultSyntax Of(string? contentType)
    {
        var type = contentType.AsSpan();
        if (type.IndexOf(';') is >= 0 and var parameters)
        {
            type = type[..parameters];
        }

        type = type.Trim();
        Span<char> lower = stackalloc char[Math.Min(type.Length, 64)];
        type[..lower.Length].ToLowerInvariant(lower);
        return lower switch
        {
            "application/sparql-results+json" or "application/json" or "application/rdf+json" =>
                ResultSyntax.Json,
            "application/ld+json" or "application/x-ld+json" => ResultSyntax.JsonLd,
            "application/sparql-results+xml" or "application/xml" or "text/xml" => ResultSyntax.Xml,
            "application/rdf+xml" => ResultSyntax.RdfXml,
            "text/csv" => ResultSyntax.Csv,
            "text/tab-separated-values" => ResultSyntax.Tsv,
            "text/turtle"
            or "application/turtle"
            or "application/x-turtle"
            or "text/n3"
            or "text/rdf+n3"
            or "text/rdf+ttl"
            or "application/trig"
            or "application/x-trig"
            or "application/n-triples"
            or "text/ntriples"
            or "application/n-quads" => ResultSyntax.Turtle,
            "text/plain" => ResultSyntax.Plain,
            _ => ResultSyntax.Other,
        };
    }
}
