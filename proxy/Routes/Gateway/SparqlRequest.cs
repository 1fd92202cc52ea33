using System.Net;
using System.Text;
using Portolan.Graphs;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Transport;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>How a request carries its text (SPARQL 1.1 Protocol, 2.1 and 2.2).</summary>
internal enum Carriage
{
    Get,
    Form,
    Direct,
}

/// <summary>
/// A query or update of the SPARQL protocol. What is sent upstream is made from these members and nothing else.
/// </summary>
/// <param name="Operation"><c>query</c> or <c>update</c>: what the client called the text, whatever it holds.</param>
internal sealed record SparqlRequest(
    string Operation,
    string Text,
    Classification Classification,
    Caller Caller
)
{
    public const string Query = "query";
    public const string Update = "update";
    public const string EvaluateHeader = "Portolan-Evaluate";
    public const string FormType = "application/x-www-form-urlencoded";

    // Virtuoso cuts a request line at 10,000 bytes, and Jetty and nginx refuse one of about 8,000.
    private const int LongestUrl = 6000;

    public Carriage Carriage { get; init; }

    public Dataset Dataset { get; init; } = Dataset.Default;

    /// <summary>Every parameter but the text and the dataset, in order.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Parameters { get; init; } = [];

    public string? Accept { get; init; }

    /// <summary>The client's headers that <c>--forward-header</c> names.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Headers { get; init; } = [];

    /// <summary>The client's <c>Portolan-Evaluate</c> header as it came. It is never sent upstream.</summary>
    public string? Evaluate { get; init; }

    public CacheWishes Wishes { get; init; }

    /// <summary>What goes with every query that Portolan makes to answer this one.</summary>
    public Forwarding Forwarded =>
        new(Headers, [.. Parameters.Where(parameter => EngineParameters.GoesWithEveryQuery(parameter.Key))]);

    /// <summary>Whether a parameter such as <c>limit</c> or <c>$x</c> changes the result in a way that only the endpoint knows.</summary>
    public bool HasResultParameters =>
        Parameters.Any(parameter =>
            parameter.Value.Length > 0 && EngineParameters.RoleOf(parameter.Key) == ParameterRole.ShapesResult
        );

    /// <summary>The request as the endpoint is to get it.</summary>
    public HttpRequestMessage ToMessage(Uri url)
    {
        var message = new HttpRequestMessage();
        Fill(message, url);
        return message;
    }

    /// <summary>
    /// Writes the request into the message. Parameters are encoded afresh, so that the endpoint cannot find one in them
    /// that the guard did not see.
    /// </summary>
    public void Fill(HttpRequestMessage message, Uri url)
    {
        WriteFields(message, url);
        message.Headers.CacheControl = Wishes.ToHeader();
        AddHeader(message, "Accept", Accept);
        AddHeader(message, "Authorization", Caller.UpstreamCredentials);
        foreach (var (name, value) in Headers)
        {
            AddHeader(message, name, value);
        }

        if (Classification.IsUpdate)
        {
            message.MarkAsWrite();
        }
    }

    private static void AddHeader(HttpRequestMessage message, string name, string? value)
    {
        if (value is not null)
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }
    }

    private static ByteArrayContent Body(string text, string type) =>
        new(Encoding.UTF8.GetBytes(text)) { Headers = { ContentType = new(type) } };

    private void WriteFields(HttpRequestMessage message, Uri url)
    {
        var fields = EncodeFields();
        var fitsInUrl = fields.Length + url.OriginalString.Length <= LongestUrl;
        if (Carriage == Carriage.Get && !Classification.IsUpdate && fitsInUrl)
        {
            message.Method = HttpMethod.Get;
            message.RequestUri = url.WithFields(fields);
            message.Content = null;
            return;
        }

        message.Method = HttpMethod.Post;
        if (Carriage == Carriage.Direct)
        {
            message.RequestUri = fields.Length > 0 ? url.WithFields(fields) : url;
            message.Content = Body(Text, $"application/sparql-{Operation}");
            return;
        }

        message.RequestUri = url;
        message.Content = Body(fields, FormType);
        message.MarkAsClientsForm();
    }

    private string EncodeFields()
    {
        List<string> fields = [];
        if (Carriage != Carriage.Direct)
        {
            Add(Operation, Text);
        }

        foreach (var graph in Dataset.DefaultGraphs)
        {
            Add("default-graph-uri", graph);
        }

        foreach (var graph in Dataset.NamedGraphs)
        {
            Add("named-graph-uri", graph);
        }

        foreach (var (name, value) in Parameters)
        {
            Add(name, value);
        }

        return string.Join('&', fields);

        void Add(string name, string value) =>
            fields.Add(WebUtility.UrlEncode(name) + "=" + WebUtility.UrlEncode(value));
    }
}
