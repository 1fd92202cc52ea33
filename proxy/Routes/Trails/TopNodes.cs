using System.Text.Json;
using System.Xml;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Trails;

internal static class TopNodes
{
    private const int LongestIri = 2048;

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
        catch (Exception failure) when (IsUnreadable(failure))
        {
            // The client's answer never depends on this.
        }

        return nodes;
    }

    private static bool IsUnreadable(Exception failure) =>
        failure is JsonException or XmlException or PortolanException or InvalidOperationException;

    private static bool IsUsable(string iri) =>
        iri.Length <= LongestIri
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
            _ => FromTriples(RdfReader.Read(body, "the reply")),
        };

    /// <summary>A class would connect everything, so the object of <c>rdf:type</c> is left out.</summary>
    private static IEnumerable<string> FromTriples(IEnumerable<Statement> triples)
    {
        foreach (var triple in triples)
        {
            if (triple.Subject.IsIri)
            {
                yield return triple.Subject.Value;
            }

            if (triple.Target.IsIri && triple.Predicate != Rdf.Type)
            {
                yield return triple.Target.Value;
            }
        }
    }
}
