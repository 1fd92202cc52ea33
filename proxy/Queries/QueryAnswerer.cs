using System.Net.Http.Headers;
using Portolan.Exploration.Functions;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Gateway;
using Portolan.Proxy.Operations;
using Portolan.Proxy.Sources;
using Portolan.Sparql;

namespace Portolan.Proxy.Queries;

/// <summary>Answers a query that calls Portolan's functions, and every query where there is no endpoint.</summary>
internal sealed class QueryAnswerer(
    OperationCatalog catalog,
    OperationRunner runner,
    LocalGraph local,
    QuerySettings settings,
    SourceSettings source
) : IQueryHandler
{
    public bool Wants(SparqlRequest request) =>
        source.Upstreams.Count == 0
        || (request.Classification.UsesPortolan && ExtendedQuery.CallsPortolan(request.Text));

    public async Task<HttpResponseMessage?> AnswerAsync(SparqlRequest request, HttpContext context)
    {
        var query = new ExtendedQuery(request.Text, catalog);
        var offers = ResultFormats.For(query.Form);
        var format = request
            .Parameters.Where(parameter => parameter.Key is "format" or "output")
            .Select(parameter => Format.Find(offers, parameter.Value))
            .FirstOrDefault(named => named is not null)
            ?? Format.Choose(offers, null, request.Accept);

        var visit = await runner.BeginAsync(context, settings.Limits, request.Dataset);
        var (result, complete) = await query.EvaluateAsync(runner.Source, visit, local.Graph);
        var response = new HttpResponseMessage
        {
            Content = new StreamContent(Pipe(ResultFormats.Write(result, format, query.Prefixes), context)),
        };
        response.Content.Headers.ContentType = MediaTypeHeaderValue.Parse(format.ContentType);
        response.Headers.Add(Reply.CompleteHeader, complete ? "true" : "false");
        return response;
    }

    public IEnumerable<Statement> Describe(Term service) =>
        [
            .. ExtendedQuery.Functions.Select(function => new Statement(
                service,
                ServiceDescription.Named("extensionFunction"),
                function
            )),
            .. catalog.All.Select(operation => new Statement(
                service,
                ServiceDescription.Named("feature"),
                Pt.Named(operation.Name)
            )),
        ];

    private static Stream Pipe(IEnumerable<string> pieces, HttpContext context)
    {
        var pipe = new System.IO.Pipelines.Pipe();
        _ = FillAsync(context.RequestAborted);
        return pipe.Reader.AsStream();

        async Task FillAsync(CancellationToken abandoned)
        {
            var writing = await Task.WhenAny(pieces.WriteToAsync(pipe.Writer.AsStream(), abandoned));
            await pipe.Writer.CompleteAsync(
                writing.IsCompletedSuccessfully
                    ? null
                    : new IOException("The result was not written.", writing.Exception)
            );
        }
    }
}
