using System.Text;
using Microsoft.Net.Http.Headers;
using Portolan.Graphs;
using Portolan.Proxy.Access;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Proxy.Gateway;

/// <summary>Reads a request of the SPARQL 1.1 Protocol in each of its three forms.</summary>
internal sealed class SparqlRequestReader(GatewaySettings settings, CrawlSettings crawl)
{
    // Virtuoso never answers a direct POST, while every engine takes a form.
    private readonly Carriage _forDirect = crawl.Dialect is null or Engine.Virtuoso
        ? Carriage.Form
        : Carriage.Direct;

    /// <summary>The request, or null for a GET without a query, which asks for the description of the service.</summary>
    public async ValueTask<SparqlRequest?> ReadAsync(HttpContext context)
    {
        var fields = FormFields.Of(context.Request.QueryString);
        var isPost = HttpMethods.IsPost(context.Request.Method);
        var carriage = isPost ? await ReadBodyAsync(context.Request, fields) : Carriage.Get;
        return fields.FindAll(IsText) switch
        {
            [] when !isPost && fields.Count == 0 => null,
            [] => throw new PortolanException(Fault.BadRequest, "The request has no query.")
            {
                Parameter = SparqlRequest.Query,
            },
            [var text] => Create(context, text, fields.FindAll(field => !IsText(field)), carriage),
            _ => throw PortolanException.BadRequest("A request holds one query or one update, not several."),
        };
    }

    /// <summary>Whether the field holds a query or an update. Some servers ignore the case of its name.</summary>
    public static bool IsText(KeyValuePair<string, string> field) =>
        field.Key.Equals(SparqlRequest.Query, StringComparison.OrdinalIgnoreCase) || IsUpdate(field);

    /// <summary>What the field's text would do. A text that is sent as an update is one.</summary>
    public Classification Classify(KeyValuePair<string, string> field) =>
        IsUpdate(field)
            ? new Classification(QueryForm.Unknown, "an update", IsVolatile: false, UsesPortolan: false)
            : Classification.Of(field.Value, settings.ReadOnlyProcedures);

    private static bool IsUpdate(KeyValuePair<string, string> field) =>
        field.Key.Equals(SparqlRequest.Update, StringComparison.OrdinalIgnoreCase);

    private static BadHttpRequestException Unsupported(string advice) =>
        new(advice, StatusCodes.Status415UnsupportedMediaType);

    private static string[] Take(List<KeyValuePair<string, string>> fields, string name)
    {
        string[] values =
            fields.Count == 0
                ? []
                : [.. fields.Where(field => field.Key == name).Select(field => field.Value)];
        fields.RemoveAll(field => field.Key == name);

        // Virtuoso's own form sends an empty one.
        return Array.FindAll(values, value => value.Length > 0);
    }

    private async Task<Carriage> ReadBodyAsync(HttpRequest request, List<KeyValuePair<string, string>> fields)
    {
        using var buffer = new MemoryStream();
        await request.Body.CopyToAsync(buffer, request.HttpContext.RequestAborted);
        var body = buffer.ToArray();
        var type = request.GetTypedHeaders().ContentType;
        var encoding = HeaderUtilities.RemoveQuotes(type?.Charset ?? "").ToString().ToLowerInvariant() switch
        {
            "" or "utf-8" or "utf8" or "us-ascii" => FormFields.Utf8,
            "iso-8859-1" => Encoding.Latin1,
            _ => throw Unsupported("Send the body as UTF-8."),
        };
        switch (type?.MediaType.ToString().ToLowerInvariant())
        {
            case SparqlRequest.FormType:
                fields.AddRange(FormFields.Of(body, encoding));
                return Carriage.Form;
            case var _ when body.Length == 0:
                return Carriage.Form;
            case "application/sparql-query":
                fields.Add(new(SparqlRequest.Query, FormFields.Decode(body, encoding)));
                return _forDirect;
            case "application/sparql-update":
                fields.Add(new(SparqlRequest.Update, FormFields.Decode(body, encoding)));
                return _forDirect;
            default:
                throw Unsupported(
                    $"Send {SparqlRequest.FormType}, application/sparql-query or application/sparql-update."
                );
        }
    }

    private SparqlRequest Create(
        HttpContext context,
        KeyValuePair<string, string> text,
        List<KeyValuePair<string, string>> others,
        Carriage carriage
    )
    {
        var (classification, write, headers) = (
            Classify(text),
            ParameterGuard.FindWrite(others),
            context.Request.Headers
        );
        var operation = IsUpdate(text) ? SparqlRequest.Update : SparqlRequest.Query;
        return new SparqlRequest(
            operation,
            text.Value,
            classification with
            {
                Write = classification.Write ?? write,
            },
            Caller.Of(context)
        )
        {
            Carriage = carriage,
            Dataset =
                others.Count == 0
                    ? Dataset.Default
                    : new(Take(others, "default-graph-uri"), Take(others, "named-graph-uri")),
            Parameters = others,
            Accept = headers.Accept,
            Evaluate = headers[SparqlRequest.EvaluateHeader],
            Headers = settings.ForwardedHeadersOf(context.Request),
        };
    }
}
