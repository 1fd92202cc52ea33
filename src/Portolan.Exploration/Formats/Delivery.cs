using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Formats;

/// <summary>
/// How an answer is to be sent: in which format, and whether through a query. It is settled before any work starts.
/// </summary>
public sealed class Delivery
{
    private static readonly Format Json = new(["json"], ["application/json"]);
    private static readonly Format GraphMl = new(["graphml"], ["application/graphml+xml"]);
    private static readonly Format Dot = new(["dot", "gv"], ["text/vnd.graphviz"]);
    private static readonly Format Svg = new(["svg"], ["image/svg+xml"]);

    private readonly Arguments _arguments;

    /// <param name="accept">The request's <c>Accept</c> header.</param>
    /// <param name="preferred">The format where the request has no preference, if not the operation's own.</param>
    /// <exception cref="PortolanException">No format suits, or <c>query</c> is not a query.</exception>
    public Delivery(Arguments arguments, string? accept, string? preferred = null)
    {
        _arguments = arguments;
        var named = arguments.Has(CommonParameters.Format) ? arguments.Get(CommonParameters.Format) : null;
        Format = Format.Choose(Offers(preferred ?? arguments.Operation.DefaultFormat), named, accept);
        arguments.IsForPicture = Format == Svg || Format == Dot || Format == GraphMl;
    }

    /// <summary>The formats of an answer.</summary>
    public static IReadOnlyList<Format> Formats { get; } = [.. ResultFormats.Graphs, Json, GraphMl, Dot, Svg];

    public Format Format { get; }

    /// <summary>Does all that can fail, and gives the rest: the writing, which streams.</summary>
    public async Task<Func<Stream, CancellationToken, Task>> PrepareAsync(Answer answer)
    {
        var statements = answer.Statements(_arguments.Get(CommonParameters.Meta));
        var prefixes = _arguments.Settings.Prefixes;
        var budget = answer.Budget!;
        if (_arguments.Has(CommonParameters.Query))
        {
            var query = _arguments.Get(CommonParameters.Query);
            var result = await LocalEngine.QueryAsync(
                new MemoryGraph(statements),
                query,
                Dataset.Default,
                prefixes,
                budget
            );
            return ResultFormats.Write(result, Format, prefixes).WriteToAsync;
        }

        if (Format == Json)
        {
            return (output, cancellation) => JsonAnswer.WriteAsync(answer, output, cancellation);
        }

        if (Format == GraphMl)
        {
            return GraphMlAnswer.Write(answer).WriteToAsync;
        }

        if (Format == Dot)
        {
            return DotAnswer.Write(answer).WriteToAsync;
        }

        if (Format == Svg)
        {
            var picture = await budget.EnforceAsync(() => Task.FromResult(SvgAnswer.Write(answer)));
            return picture.WriteToAsync;
        }

        return ResultFormats.Write(statements, Format, prefixes).WriteToAsync;
    }

    private IReadOnlyList<Format> Offers(string preferred)
    {
        if (_arguments.Has(CommonParameters.Query))
        {
            var query = _arguments.Get(CommonParameters.Query);
            return ResultFormats.For(LocalEngine.FormOf(query, _arguments.Settings.Prefixes));
        }

        return [.. Formats.OrderBy(format => format.Name != preferred)];
    }
}
