using ModelContextProtocol.Protocol;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Mcp.Text;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>A query, which goes the way of one sent to <c>/sparql</c>: past the guard and the cache, to whoever answers it.</summary>
internal sealed class SparqlTool(
    SparqlGateway gateway,
    SparqlRequestReader reader,
    AnswerWriter writer,
    ExplorationSettings exploration,
    SourceSettings source,
    McpSettings settings
) : ITool
{
    // A term in SPARQL's JSON is many times as long as it is in an answer.
    private const long ReplyBytesPerCharacter = 50;

    private static readonly Parameter[] Parameters =
    [
        Parameter.Text(
            "query",
            "SELECT, ASK, CONSTRUCT or DESCRIBE. The prefixes of answers need no PREFIX line."
        ) with
        {
            Required = true,
        },
        CommonParameters.DefaultGraph,
        CommonParameters.NamedGraph,
    ];

    private static readonly ToolGuide Guide = new()
    {
        Hint = "Take its IRIs from overview, search or neighbours. Labels are added to the answer.",
        Example = """{"query":"SELECT ?c (COUNT(*) AS ?n) { ?s a ?c } GROUP BY ?c"}""",
        Offered = [],
        Narrowing = "Use LIMIT and OFFSET, a FILTER, or COUNT with GROUP BY.",
    };

    public Tool Listing { get; } =
        ToolListing.Of("sparql", "A read-only SPARQL 1.1 query, for counts and joins.", Parameters, Guide);

    public string Narrowing => Guide.Narrowing;

    public async Task<string> AnswerAsync(ToolCall call, List<KeyValuePair<string, string>> given)
    {
        var query = QueryIn(given);
        var dataset = given.FindAll(pair => pair.Key != SparqlRequest.Query);
        var classification = reader.Classify(call.Context, new(SparqlRequest.Query, query));
        if (classification.Write is { } cause)
        {
            throw new PortolanException(
                Fault.Forbidden,
                $"The query could change the store ({cause}), and tools only read."
            );
        }

        var (result, reply) = await AskAsync(call.Context, query, classification.Form, dataset);
        var explanation = ResultLayout.IsEmpty(result)
            ? await writer.TryRunAsync(call, new NoRowsOperation(query), dataset)
            : null;
        var layout = new ResultLayout(result)
        {
            IsTruncated = !reply.IsWhole,
            IsStart = reply.IsCut,
            Narrowing = Narrowing,
            Note = explanation?.Note,
        };
        return await writer.WriteAsync(call, layout, dataset);
    }

    private static string QueryIn(List<KeyValuePair<string, string>> given)
    {
        string[] names = [.. Parameters.Select(parameter => parameter.Name)];
        if (given.Find(pair => !names.Contains(pair.Key)).Key is { } unknown)
        {
            throw PortolanException.BadRequest(
                $"sparql has no parameter {TermSyntax.Quote(unknown)}. It takes: {string.Join(", ", names)}."
            );
        }

        return
            given.FindAll(pair => pair.Key == SparqlRequest.Query) is [var only]
            && !string.IsNullOrWhiteSpace(only.Value)
            ? only.Value
            : throw PortolanException.BadRequest("query: Give one SPARQL query.");
    }

    private async Task<(QueryResult Result, QueryReply Reply)> AskAsync(
        HttpContext context,
        string query,
        QueryForm form,
        List<KeyValuePair<string, string>> dataset
    )
    {
        // Portolan knows its prefixes, but an endpoint does not.
        var sent = source.Upstreams.Count > 0 ? QueryPrefixes.Declare(query, exploration.Prefixes) : query;
        var fields = dataset.Aggregate(QueryString.Create(SparqlRequest.Query, sent), (all, pair) =>
            all.Add(pair.Key, pair.Value)
        );
        try
        {
            var reply = await SendAsync(context, form, fields);
            return (await reply.ReadAsync(context.RequestAborted), reply);
        }
        catch (PortolanException refusal) when (refusal.Fault == Fault.BadRequest)
        {
            var place = refusal.Position is { } position ? ProblemLayout.Place(sent, position) : null;
            var advice = QueryPrefixes.ExplainUnknown(query, exploration.Prefixes) ?? place;
            throw new PortolanException(refusal.Fault, $"{refusal.Message} {advice}".TrimEnd(), refusal);
        }
    }

    /// <summary>Takes no more of the reply than an answer could show, and then leaves, as a client may.</summary>
    private async Task<QueryReply> SendAsync(HttpContext context, QueryForm form, QueryString fields)
    {
        var cancellation = context.RequestAborted;
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        QueryReply? start = null;
        await using var body = new BoundedBody(ReplyBytesPerCharacter * settings.AnswerSize, onOverflow: () =>
        {
            start = QueryReply.Of(context.Response) with { IsCut = true };
            leaving.Cancel();
        });

        context.Request.QueryString = fields;
        context.Request.Headers.Accept = QueryReply.AcceptFor(form);
        context.Response.Body = body;
        context.RequestAborted = leaving.Token;
        try
        {
            await gateway.ServeAsync(context);
        }
        catch (OperationCanceledException) when (body.HasOverflowed)
        {
            cancellation.ThrowIfCancellationRequested();
        }
        finally
        {
            context.RequestAborted = cancellation;
        }

        return (start ?? QueryReply.Of(context.Response)) with
        {
            Body = body.Kept,
        };
    }
}
