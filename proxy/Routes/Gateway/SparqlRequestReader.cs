using System.Text;
using Microsoft.Net.Http.Headers;
using Portolan.Graphs;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Reads a request of the SPARQL 1.1 Protocol in each of its three forms.</summary>
internal sealed class SparqlRequestReader(
    GatewaySettings settings,
    CrawlSettings crawl,
    ParameterGuard guard,
    OriginPolicy origins,
    RequestMemory memory
)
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
        var carriage = isPost ? await ReadBodyAsync(context, fields) : Carriage.Get;
        if (!isPost && fields.Count == 0)
        {
            return null;
        }

        var index = fields.FindIndex(IsText);
        if (index < 0)
        {
            throw new PortolanException(Fault.BadRequest, "The request has no query.")
            {
                Parameter = SparqlRequest.Query,
            };
        }

        var text = fields[index];
        if (fields.RemoveAll(IsText) > 1)
        {
            throw PortolanException.BadRequest("A request holds one query or one update, not several.");
        }

        return Create(context, text, fields, carriage);
    }

    /// <summary>Whether the field holds a query or an update. Some servers ignore the case of its name.</summary>
    public static bool IsText(KeyValuePair<string, string> field) =>
        field.Key.Equals(SparqlRequest.Query, StringComparison.OrdinalIgnoreCase) || IsUpdate(field);

    /// <summary>What the field's text would do. A text that is sent as an update is one.</summary>
    public Classification Classify(HttpContext context, KeyValuePair<string, string> field)
    {
        if (IsUpdate(field))
        {
            return new Classification(QueryForm.Unknown, "an update", IsVolatile: false, UsesPortolan: false);
        }

        memory.ReserveForParsing(context, field.Value);
        return Classification.Of(field.Value, settings.ReadOnlyProcedures);
    }

    /// <returns>The parameter that makes the request a write, or null.</returns>
    /// <exception cref="PortolanException">A parameter may not pass.</exception>
    public string? GuardParameters(HttpContext context, List<KeyValuePair<string, string>> parameters)
    {
        if (parameters.Find(EngineParameters.AsksForScript).Key is { } callback)
        {
            origins.AdmitScript(context, callback);
        }

        return guard.FindWrite(parameters);
    }

    private static bool IsUpdate(KeyValuePair<string, string> field) =>
        field.Key.Equals(SparqlRequest.Update, StringComparison.OrdinalIgnoreCase);

    private static BadHttpRequestException Unsupported(string advice) =>
        new(advice, StatusCodes.Status415UnsupportedMediaType);

    private static Encoding EncodingOf(MediaTypeHeaderValue? type) =>
        HeaderUtilities.RemoveQuotes(type?.Charset ?? "").ToString().ToLowerInvariant() switch
        {
            "" or "utf-8" or "utf8" or "us-ascii" => FormFields.Utf8,
            "iso-8859-1" => Encoding.Latin1,
            _ => throw Unsupported("Send the body as UTF-8."),
        };

    /// <summary>Takes the dataset out of the fields.</summary>
    private static Dataset TakeDataset(List<KeyValuePair<string, string>> fields) =>
        fields.Count == 0
            ? Dataset.Default
            : new(TakeGraphs(fields, "default-graph-uri"), TakeGraphs(fields, "named-graph-uri"));

    private static List<string> TakeGraphs(List<KeyValuePair<string, string>> fields, string name)
    {
        List<string> graphs = [];
        for (var i = 0; i < fields.Count; i++)
        {
            // Virtuoso's own form sends an empty one.
            if (fields[i].Key == name && fields[i].Value.Length > 0)
            {
                graphs.Add(fields[i].Value);
            }
        }

        fields.RemoveAll(field => field.Key == name);
        return graphs;
    }

    private async Task<Carriage> ReadBodyAsync(HttpContext context, List<KeyValuePair<string, string>> fields)
    {
        var body = await memory.ReadBodyAsync(context);
        var type = context.Request.GetTypedHeaders().ContentType;
        var encoding = EncodingOf(type);
        if (body.Length == 0)
        {
            return Carriage.Form;
        }

        switch (type?.MediaType.ToString().ToLowerInvariant())
        {
            case SparqlRequest.FormType:
                memory.ReserveForFields(context, body);
                fields.AddRange(FormFields.Of(body, encoding));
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
        List<KeyValuePair<string, string>> parameters,
        Carriage carriage
    )
    {
        var writingParameter = GuardParameters(context, parameters);
        var classification = Classify(context, text);
        classification = classification with { Write = classification.Write ?? writingParameter };

        var operation = IsUpdate(text) ? SparqlRequest.Update : SparqlRequest.Query;
        var dataset = TakeDataset(parameters);
        var request = context.Request;
        return new SparqlRequest(operation, text.Value, classification, Caller.Of(context))
        {
            Carriage = carriage,
            Dataset = dataset,
            Parameters = parameters,
            Accept = request.Headers.Accept,
            Evaluate = request.Headers[SparqlRequest.EvaluateHeader],
            Wishes = CacheWishes.Of(request),
            Headers = settings.ForwardedHeadersOf(request),
        };
    }
}
