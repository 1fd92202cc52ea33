using System.Text.Json;
using Portolan.Graphs;
using Portolan.Proxy.Gateway;
using Portolan.Sparql;

namespace Portolan.Proxy.Trails;

internal static class TopNodes
{
    /// <summary>The first distinct IRIs of a reply in any format. A reply that cannot be read on gives those so far.</summary>
    public static List<string> Of(SparqlRequest request, Reply reply, int most)
    {
        var nodes = new List<string>();
        try
        {
            using var body = new MemoryStream(reply.Body.ToArray());
            var iris = Read(
                request.Classification.Form,
                ResultSyntaxes.Of(reply["Content-Type"]),
                reply.Body,
                body
            );
            foreach (var iri in iris.Where(IsUsable).Distinct().Take(most))
            {
                nodes.Add(iri);
            }
        }
        catch (Exception unreadable)
            when (unreadable
                    is JsonException
                        or System.Xml.XmlException
                        or PortolanException
                        or InvalidOperationException
            )
        {
            // The client's answer never depends on this.
        }

        return nodes;
    }

    private static bool IsUsable(string iri) =>
        iri.Length <= 2048
        && TermSyntax.IsAbsoluteIri(iri)
        && !iri.Any(char.IsControl)
        && !iri.StartsWith("nodeID:", StringComparison.Ordinal);

    private static IEnumerable<string> Read(
        QueryForm form,
        ResultSyntax syntax,
        ReadOnlyMemory<byte> bytes,
        Stream body
    ) =>
        syntax switch
        {
            _ when form == QueryForm.Ask => [],
            ResultSyntax.Json => TableNodes.FromJson(bytes),
            ResultSyntax.Xml when form == QueryForm.Select => TableNodes.FromXml(body),
            ResultSyntax.Csv => TableNodes.FromLines(body, ','),
            ResultSyntax.Tsv => TableNodes.FromLines(body, '\t'),
            _ => RdfReader
                .Read(body, "the reply")
                .SelectMany(triple =>
                    triple.Predicate == Rdf.Type ? [triple.Subject] : new[] { triple.Subject, triple.Target }
                )
                .Where(term => term.IsIri)
                .Select(term => term.Value),
        };
}
