using System.IO.Pipelines;
using System.Net.Http.Headers;
using Portolan.Exploration.Functions;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Operations;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>Evaluates a query, and makes of its result the reply that an endpoint would.</summary>
internal sealed class QueryEvaluator(
    OperationRunner runner,
    LocalGraph local,
    QuerySettings settings,
    QueryMetrics metrics
)
{
    // With the default of 64 kB, the writer and the reader of a long result spend their time waking each other.
    private static readonly PipeOptions PipeOptions = new(
        pauseWriterThreshold: 1 << 20,
        resumeWriterThreshold: 1 << 19,
        minimumSegmentSize: 1 << 16
    );

    /// <summary>The format that the client would get from the endpoint.</summary>
    /// <exception cref="PortolanException">Portolan writes none that the client accepts.</exception>
    public static Format FormatOf(SparqlRequest request, QueryForm form, Engine? inPlaceOf)
    {
        var named = request
            .Parameters.Where(NamesFormat)
            .Select(parameter => ResultFormats.Named(form, parameter.Value))
            .FirstOrDefault(format => format is not null);
        if (named is not null)
        {
            return named;
        }

        // With no wish of the client's, these engines send a table as XML. Virtuoso sends any result in any format if asked to.
        var offers = ResultFormats.For(form);
        if (inPlaceOf is Engine.Virtuoso or Engine.Blazegraph)
        {
            offers = [.. offers.OrderByDescending(format => format.Name == "xml")];
        }

        if (inPlaceOf is Engine.Virtuoso)
        {
            offers =
            [
                .. offers.Union(ResultFormats.Tables).Union(ResultFormats.Graphs),
                ResultFormats.Named(form, "html")!,
            ];
        }

        return Format.Choose(offers, null, request.Accept);
    }

    public async Task<HttpResponseMessage> AnswerAsync(
        SparqlRequest request,
        HttpContext context,
        Routing routing
    )
    {
        var query = routing.Query!;
        var format = FormatOf(request, query.Form, routing.InPlaceOf);
        var (result, complete) = await EvaluateAsync(request, context, routing);
        var body = Pipe(ResultFormats.Write(result, format, query.Prefixes), context.RequestAborted);
        var response = new HttpResponseMessage { Content = new StreamContent(body) };
        response.Content.Headers.ContentType = MediaTypeHeaderValue.Parse(
            ContentTypeOf(format, request, routing.InPlaceOf)
        );
        response.Headers.Add(Reply.CompleteHeader, complete ? "true" : "false");
        response.Headers.TryAddWithoutValidation(Reply.EvaluatedHeader, HeaderOf(routing));
        if (query.HasReadNamedSource)
        {
            response.Headers.CacheControl = new CacheControlHeaderValue { NoStore = true };
        }

        return response;
    }

    /// <summary>Virtuoso calls a format by the name that the client used, such as <c>application/json</c>.</summary>
    private static string ContentTypeOf(Format format, SparqlRequest request, Engine? inPlaceOf)
    {
        var wishes = request
            .Parameters.Where(NamesFormat)
            .Select(parameter => parameter.Value)
            .DefaultIfEmpty(request.Accept ?? "");
        var names = wishes
            .SelectMany(wish => wish.Split([',', ';'], StringSplitOptions.TrimEntries))
            .ToList();
        var used = format.MediaTypes.FirstOrDefault(type =>
            names.Contains(type, StringComparer.OrdinalIgnoreCase)
        );
        return inPlaceOf == Engine.Virtuoso && used is not null
            ? new Format(format.Names, [used]).ContentType
            : format.ContentType;
    }

    private static bool NamesFormat(KeyValuePair<string, string> parameter) =>
        parameter.Key is "format" or "output";

    private static string HeaderOf(Routing routing) => $"portolan; reason=\"{routing.Reason}\"";

    private static Stream Pipe(IEnumerable<string> pieces, CancellationToken abandoned)
    {
        var pipe = new Pipe(PipeOptions);
        _ = FillAsync();
        return pipe.Reader.AsStream();

        async Task FillAsync()
        {
            var writing = await Task.WhenAny(pieces.WriteToAsync(pipe.Writer.AsStream(), abandoned));
            var failure = writing.IsCompletedSuccessfully
                ? null
                : new IOException("The result was not written.", writing.Exception);
            await pipe.Writer.CompleteAsync(failure);
        }
    }

    private async Task<(QueryResult Result, bool Complete)> EvaluateAsync(
        SparqlRequest request,
        HttpContext context,
        Routing routing
    )
    {
        var visit = await runner.BeginAsync(context, settings.Limits, request);
        try
        {
            var outcome = await routing.Query!.EvaluateAsync(runner.Source, visit, local.Graph);
            metrics.Record(routing.Reason, "answered", visit.Budget.Elapsed);
            return outcome;
        }
        catch (PortolanException failure)
        {
            metrics.Record(routing.Reason, "failed", visit.Budget.Elapsed);
            context.Response.OnStarting(() =>
            {
                context.Response.Headers.TryAdd(Reply.EvaluatedHeader, HeaderOf(routing));
                return Task.CompletedTask;
            });
            throw FlagOfLimit(failure) is { } flag
                ? new PortolanException(
                    failure.Fault,
                    $"{failure.Message} For a query, {flag} sets that limit.",
                    failure
                )
                : failure;
        }
    }

    /// <summary>The sources name a limit by the parameter of a route, which a query does not have.</summary>
    private string? FlagOfLimit(PortolanException failure)
    {
        if (failure.Message.Contains($"max-nodes={settings.MaxRows}", StringComparison.Ordinal))
        {
            return "--max-query-rows";
        }

        return failure.Message.Contains($"passed timeout={settings.Timeout} ", StringComparison.Ordinal)
            ? "--query-timeout"
            : null;
    }
}
