using System.Text.Json.Nodes;
using Portolan.Graphs;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Proxy.Cli.Check;

/// <summary>Finds the methods and formats that an endpoint takes, with queries that read no data.</summary>
internal sealed class ProtocolProbes(EndpointClient client, Visit visit, Engine engine)
{
    private const string Select = "SELECT ?one WHERE { BIND(1 AS ?one) }";
    private const string Construct =
        $"CONSTRUCT {{ <{Pt.Namespace}a> <{Pt.Namespace}b> ?one }} WHERE {{ BIND(1 AS ?one) }}";

    private static readonly Format[] Formats =
    [
        new("json", "JSON", Protocol.JsonResults, Select),
        new("xml", "XML", Protocol.XmlResults, Select),
        new("csv", "CSV", "text/csv", Select),
        new("tsv", "TSV", "text/tab-separated-values", Select),
        new("turtle", "Turtle", "text/turtle", Construct),
        new("ntriples", "N-Triples", "application/n-triples", Construct),
        new("rdfxml", "RDF/XML", "application/rdf+xml", Construct),
        new("jsonld", "JSON-LD", "application/ld+json", Construct),
    ];

    public async Task<Finding> FindMethodsAsync()
    {
        var form = client.Protocol.Method == QueryMethod.FormAlone ? QueryMethod.FormAlone : QueryMethod.Form;
        var get = await TakesAsync(QueryMethod.Get);
        var formPost = await TakesAsync(form);

        // Virtuoso may never answer it, and keeps a thread waiting.
        bool? directPost = engine == Engine.Virtuoso ? null : await TakesAsync(QueryMethod.DirectPost);

        (string Name, bool? IsTaken)[] methods =
        [
            ("GET", get),
            ("form POST", formPost),
            ("direct POST", directPost),
        ];
        var taken = methods.Where(method => method.IsTaken == true).Select(method => method.Name);
        var text = $"{string.Join(", ", taken)}.";
        if (directPost is null)
        {
            text += " A client's direct POST is sent on as a form.";
        }

        var takesPost = formPost || directPost == true;
        if (!takesPost)
        {
            text +=
                " Generated queries must fit in a URL (--crawl-url-length), so a crawl needs more of them.";
        }

        return new Finding(Topic.Methods, takesPost ? Verdict.Ok : Verdict.Warning, text)
        {
            Value = new JsonObject
            {
                ["get"] = get,
                ["formPost"] = formPost,
                ["directPost"] = directPost,
            },
        };
    }

    public async Task<Finding> FindFormatsAsync()
    {
        List<Format> sent = [];
        foreach (var format in Formats)
        {
            if (await SendsAsync(format))
            {
                sent.Add(format);
            }
        }

        var text =
            sent.Count == 0
                ? "It labels no reply with the media type that was asked for."
                : $"{string.Join(", ", sent.Select(format => format.Name))}.";
        return new Finding(Topic.Formats, sent.Count == 0 ? Verdict.Warning : Verdict.Ok, text)
        {
            Value = Finding.ListOf(sent.Select(format => format.Key)),
        };
    }

    /// <summary>Whether the endpoint has said no. An outage, a time-out or throttling says nothing of what it takes.</summary>
    private static bool IsRefusal(EndpointFailure failure)
    {
        var isNoResult = failure.IsWebPage || failure.InnerException is InvalidDataException;
        return failure.Fault == Fault.Upstream && (failure.UpstreamStatus is not null || isNoResult);
    }

    private Task<bool> TakesAsync(QueryMethod method) =>
        TryAsync(
            new GeneratedQuery(Select, Persistence.Probe),
            client.Protocol with
            {
                Method = method,
            },
            async (_, body, token) => await ResultsReader.ReadAsync(body, token) is TableResult
        );

    private Task<bool> SendsAsync(Format format) =>
        TryAsync(
            new GeneratedQuery(format.Query, Persistence.Probe) { VendorFormat = format.MediaType },
            client.Protocol,
            (response, _, _) =>
                Task.FromResult(response.Content.Headers.ContentType?.MediaType == format.MediaType)
        );

    private async Task<bool> TryAsync(GeneratedQuery query, Protocol protocol, ReplyReader<bool> accepts)
    {
        try
        {
            return await client.SendAsync(visit, query, protocol, accepts, visit.Budget.Token);
        }
        catch (EndpointFailure failure) when (IsRefusal(failure))
        {
            return false;
        }
    }

    private sealed record Format(string Key, string Name, string MediaType, string Query);
}
