using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>
/// The names and values in a request's query string and body, in the order and the case that they were sent in.
/// </summary>
internal sealed class RequestParameters
{
    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    private static readonly string[] FormatAliases = ["format", "output", "results"];

    private readonly List<KeyValuePair<string, string>> _pairs = [];
    private readonly IOperation _operation;
    private readonly Parameter? _document;

    private RequestParameters(IOperation operation)
    {
        _operation = operation;
        _document = operation.Parameters.FirstOrDefault(parameter =>
            parameter.Kind == ParameterKind.Document
        );
    }

    public static async Task<List<KeyValuePair<string, string>>> ReadAsync(
        HttpRequest request,
        IOperation operation
    )
    {
        var parameters = new RequestParameters(operation);
        parameters.AddForm(request.QueryString.Value);
        if (HttpMethods.IsPost(request.Method))
        {
            await parameters.AddBodyAsync(request, request.HttpContext.RequestAborted);
        }

        parameters.DropFormatAliases();
        var context = request.HttpContext;
        RequestMemory
            .Of(context)
            .ReserveForParsing(context, [.. parameters._pairs.Select(pair => pair.Value)]);
        return parameters._pairs;
    }

    private static async Task<string> ReadTextAsync(Stream body, CancellationToken cancellation)
    {
        try
        {
            using var reader = new StreamReader(body, StrictUtf8, leaveOpen: true);
            return await reader.ReadToEndAsync(cancellation);
        }
        catch (DecoderFallbackException)
        {
            throw PortolanException.BadRequest("The body is not UTF-8 text.");
        }
    }

    /// <summary>curl calls any body a form, unless it is told otherwise.</summary>
    private static void RefuseJsonAsForm(string body)
    {
        if (body.StartsWith('{'))
        {
            throw PortolanException.BadRequest(
                "The body is JSON but was sent as a form. Add Content-Type: application/json."
            );
        }
    }

    private async Task AddBodyAsync(HttpRequest request, CancellationToken cancellation)
    {
        var type = request.GetTypedHeaders().ContentType;
        var mediaType = type?.MediaType.Value?.ToLowerInvariant();
        var context = request.HttpContext;
        var memory = RequestMemory.Of(context);
        var bytes = await memory.ReadBodyAsync(context);
        using var body = new MemoryStream(bytes);
        if (mediaType == "multipart/form-data")
        {
            await AddPartsAsync(body, HeaderUtilities.RemoveQuotes(type!.Boundary).Value, cancellation);
            return;
        }

        var text = await ReadTextAsync(body, cancellation);
        if (text.Length == 0)
        {
            return;
        }

        switch (mediaType)
        {
            case "application/x-www-form-urlencoded":
                RefuseJsonAsForm(text);
                memory.ReserveForFields(context, bytes);
                AddForm(text);
                break;
            case "application/json":
                memory.ReserveForParsing(context, text);
                AddJson(text);
                break;
            case "application/sparql-query":
                Add(CommonParameters.Query.Name, text);
                break;
            default:
                AddDocument(text);
                break;
        }
    }

    private void AddDocument(string text)
    {
        if (_document is null)
        {
            throw new BadHttpRequestException(
                "Send a form, application/json, multipart/form-data or application/sparql-query.",
                StatusCodes.Status415UnsupportedMediaType
            );
        }

        Add(_document.Name, text);
    }

    private void Add(string name, string value) => _pairs.Add(new(name, value));

    private Parameter? Declared(string name) =>
        _operation
            .Parameters.Concat(CommonParameters.All)
            .FirstOrDefault(parameter => parameter.Name == name);

    private void AddForm(string? form)
    {
        foreach (var pair in new QueryStringEnumerable(form))
        {
            Add(pair.DecodeName().ToString(), pair.DecodeValue().ToString());
        }
    }

    private void AddJson(string text)
    {
        try
        {
            using var json = JsonDocument.Parse(text, new JsonDocumentOptions { MaxDepth = 4096 });
            if (json.RootElement.ValueKind != JsonValueKind.Object)
            {
                throw PortolanException.BadRequest(
                    "A JSON body is an object with a member for each parameter."
                );
            }

            // A body that does not name the document is the document.
            if (_document is not null && !json.RootElement.TryGetProperty(_document.Name, out _))
            {
                Add(_document.Name, text);
                return;
            }

            foreach (var member in json.RootElement.EnumerateObject())
            {
                AddMember(member);
            }
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw PortolanException.BadRequest($"The body is not valid JSON. {failure.Message}");
        }
    }

    private void AddMember(JsonProperty member)
    {
        JsonElement[] values =
            member.Value.ValueKind == JsonValueKind.Array
                ? [.. member.Value.EnumerateArray()]
                : [member.Value];
        foreach (var value in values.Where(value => value.ValueKind != JsonValueKind.Null))
        {
            Add(
                member.Name,
                value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText()
            );
        }
    }

    private async Task AddPartsAsync(Stream body, string? boundary, CancellationToken cancellation)
    {
        if (boundary is not { Length: > 0 and <= 200 })
        {
            throw PortolanException.BadRequest("A multipart body needs a boundary in its Content-Type.");
        }

        try
        {
            var reader = new MultipartReader(boundary, body);
            while (await reader.ReadNextSectionAsync(cancellation) is { } part)
            {
                Add(NameOf(part), await ReadTextAsync(part.Body, cancellation));
            }
        }
        catch (Exception failure)
            when (failure is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw PortolanException.BadRequest("The multipart body is malformed or cut short.");
        }
    }

    /// <summary>A file is the operation's document, unless its field names another parameter.</summary>
    private string NameOf(MultipartSection part)
    {
        var disposition = part.GetContentDispositionHeader();
        var name = HeaderUtilities.RemoveQuotes(disposition?.Name ?? "").ToString();
        var isStrayFile = disposition?.IsFileDisposition() == true && Declared(name) is null;
        return isStrayFile && _document is not null ? _document.Name : name;
    }

    /// <summary>
    /// SPARQLWrapper sends each query with the format under three names, one for each family of endpoints, and with an
    /// <c>Accept</c> header that says the same in the standard way.
    /// </summary>
    private void DropFormatAliases()
    {
        string[] formats = [.. _pairs.Where(pair => pair.Key == "output").Select(pair => pair.Value)];
        var repeatsFormat = formats.Length > 0 && _pairs.Contains(new("format", formats[0]));
        var hasQuery = _pairs.Exists(pair => pair.Key == "query");
        if (repeatsFormat && hasQuery)
        {
            _pairs.RemoveAll(pair => FormatAliases.Contains(pair.Key) && formats.Contains(pair.Value));
        }
    }
}
