using System.Text;
using System.Text.Json;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>The gateway's reply to a query, or the start of a long one.</summary>
/// <param name="IsWhole">False if the endpoint left something out.</param>
internal sealed record QueryReply(int Status, string MediaType, bool IsWhole)
{
    private const int LongestError = 1000;

    // The document, its results and their bindings lie around a row.
    private const int DepthOfRow = 3;

    public ReadOnlyMemory<byte> Body { get; init; }

    /// <summary>Whether the reply went on after <see cref="Body"/>.</summary>
    public bool IsCut { get; init; }

    private bool IsTable =>
        MediaType.Contains("sparql-results", StringComparison.Ordinal)
        || MediaType is "application/json" or "application/xml" or "text/xml";

    public static string AcceptFor(QueryForm form) =>
        form is QueryForm.Construct or QueryForm.Describe
            ? "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.5"
            : "application/sparql-results+json, application/sparql-results+xml;q=0.5";

    public static QueryReply Of(HttpResponse response) =>
        new(
            response.StatusCode,
            response.ContentType?.Split(';')[0].Trim() ?? "",
            IsWhole: response.Headers[Reply.CompleteHeader] != "false"
        );

    /// <exception cref="PortolanException">The endpoint refused the query, or its reply is broken.</exception>
    public async Task<QueryResult> ReadAsync(CancellationToken cancellation)
    {
        if (Status != StatusCodes.Status200OK)
        {
            throw Refusal();
        }

        try
        {
            return IsTable ? await ReadTableAsync(cancellation) : ReadGraph();
        }
        catch (Exception broken)
            when (broken
                    is InvalidDataException
                        or JsonException
                        or PortolanException { Fault: Fault.BadRequest }
            )
        {
            throw new PortolanException(
                Fault.Upstream,
                $"The endpoint's reply is not a whole result. {broken.Message}",
                broken
            );
        }
    }

    private PortolanException Refusal()
    {
        // Virtuoso repeats the query after its diagnosis.
        var words = Encoding.UTF8.GetString(Body.Span).Split("SPARQL query:")[0].Trim();
        var excerpt = words.Length > LongestError ? $"{words[..LongestError]}…" : words;
        var fault = Status switch
        {
            StatusCodes.Status400BadRequest => Fault.BadRequest,
            StatusCodes.Status429TooManyRequests => Fault.TooManyRequests,
            _ => Fault.Upstream,
        };
        return new PortolanException(fault, $"The endpoint answered {Status}: {excerpt}");
    }

    private GraphResult ReadGraph()
    {
        List<Statement> statements = [];
        try
        {
            foreach (var statement in RdfReader.Read(new MemoryStream(Body.ToArray()), "reply"))
            {
                statements.Add(statement);
            }
        }
        catch (PortolanException) when (IsCut)
        {
            // The text ends within a statement.
        }

        // The last term before a cut may look whole and not be.
        return new GraphResult(IsCut ? [.. statements.SkipLast(1)] : statements);
    }

    private async Task<QueryResult> ReadTableAsync(CancellationToken cancellation)
    {
        var isXml = MediaType.EndsWith("xml", StringComparison.Ordinal);
        var document = IsCut ? ClosedAfterLastRow(isXml) : Body.ToArray();
        var reply = new ReplyBuffer(new MemoryStream(document));
        var terms = new TermTable();
        var table = isXml
            ? await XmlResultsReader.ReadAsync(reply, terms, [], term => term, cancellation)
            : await JsonResultsReader.ReadAsync(reply, terms, [], term => term, cancellation);
        return table.ToResult(terms);
    }

    private byte[] ClosedAfterLastRow(bool isXml)
    {
        var end = isXml ? EndOfLastXmlRow() : EndOfLastJsonRow();
        if (end == 0)
        {
            throw new PortolanException(
                Fault.TooLarge,
                "The first row is too long for an answer. Shorten its values with SUBSTR."
            );
        }

        return [.. Body.Span[..end], .. isXml ? "</results></sparql>"u8 : "]}}"u8];
    }

    private int EndOfLastXmlRow()
    {
        var tag = "</result>"u8;
        var start = Body.Span.LastIndexOf(tag);
        return start < 0 ? 0 : start + tag.Length;
    }

    private int EndOfLastJsonRow()
    {
        var json = new Utf8JsonReader(Body.Span, isFinalBlock: false, state: default);
        var end = 0;
        while (json.Read())
        {
            if (json is { TokenType: JsonTokenType.EndObject, CurrentDepth: DepthOfRow })
            {
                end = (int)json.BytesConsumed;
            }
        }

        return end;
    }
}
