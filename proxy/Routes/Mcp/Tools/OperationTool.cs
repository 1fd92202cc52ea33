using System.Globalization;
using System.Text;
using ModelContextProtocol.Protocol;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Mcp.Text;
using Portolan.Proxy.Routes.Operations;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>An operation as a tool.</summary>
internal sealed class OperationTool(
    IOperation operation,
    OperationCatalog catalog,
    OperationRunner runner,
    AnswerWriter writer,
    McpSettings settings
) : ITool
{
    private const int ShortestItem = 4;
    private const string CompactFormats = "text/tab-separated-values, text/turtle, */*;q=0.1";

    private static readonly string[] SharedWithNeighbours = ["seed", "predicate", "direction", "offset"];

    private readonly ToolGuide _guide = ToolGuide.For(operation.Name);

    public Tool Listing =>
        field ??= ToolListing.Of(operation.Name, operation.Summary, operation.Parameters, _guide);

    public string Narrowing => _guide.Narrowing;

    public async Task<string> AnswerAsync(ToolCall call, List<KeyValuePair<string, string>> given)
    {
        given = [.. given, .. _guide.Defaults.Where(pair => !Names(given, pair.Key))];
        if (Names(given, CommonParameters.Format.Name) || Names(given, CommonParameters.Query.Name))
        {
            return await DocumentAsync(call, given);
        }

        given = given.ConvertAll(WithinReach);
        var choosesItsOwnBound = Names(given, CommonParameters.MaxNodes.Name) || Names(given, "terms");
        var layout =
            _guide.YieldsToHubs && !choosesItsOwnBound
                ? await RunOrCountAsync(call, given)
                : AnswerLayout.Of(await RunAsync(call, operation, given), Narrowing);
        return await writer.WriteAsync(call, layout, given);
    }

    private static bool Names(List<KeyValuePair<string, string>> given, string parameter) =>
        given.Exists(pair => pair.Key == parameter);

    /// <summary>Lowers a <c>limit</c> to one that still overfills an answer, so that no work goes into what is never shown.</summary>
    private KeyValuePair<string, string> WithinReach(KeyValuePair<string, string> pair)
    {
        var most = settings.AnswerSize / ShortestItem;
        var isBeyond =
            pair.Key == "limit"
            && int.TryParse(pair.Value, CultureInfo.InvariantCulture, out var limit)
            && limit > most;
        return isBeyond ? new(pair.Key, most.ToString(CultureInfo.InvariantCulture)) : pair;
    }

    private Task<Answer> RunAsync(
        ToolCall call,
        IOperation chosen,
        IEnumerable<KeyValuePair<string, string>> given
    ) => runner.RunAsync(call.Context, new Arguments(chosen, given, catalog.Settings), call.Listener);

    /// <summary>Gives up on a search that could never be shown, and counts the links of its seeds instead.</summary>
    private async Task<AnswerLayout> RunOrCountAsync(ToolCall call, List<KeyValuePair<string, string>> given)
    {
        var bound = Math.Min(settings.MaxNodes, catalog.Settings.MaxNodesCeiling)
            .ToString(CultureInfo.InvariantCulture);
        try
        {
            var answer = await RunAsync(
                call,
                operation,
                [.. given, new(CommonParameters.MaxNodes.Name, bound)]
            );
            return AnswerLayout.Of(answer, Narrowing);
        }
        catch (PortolanException stop) when (stop.Fault == Fault.TooLarge)
        {
            var shared = given.Where(pair =>
                SharedWithNeighbours.Contains(pair.Key)
                || CommonParameters.All.Any(common => common.Name == pair.Key)
            );
            var counts = await RunAsync(call, catalog.Find("neighbours")!, shared);
            return new NeighboursLayout(counts)
            {
                Narrowing = Narrowing,
                Preface =
                    $"INCOMPLETE: {stop.Message} These are only the seeds' own links, counted by predicate. {Narrowing} Or raise max-nodes.",
            };
        }
    }

    /// <summary>The answer as the route gives it. Half a document is of no use, so one that does not fit is an error.</summary>
    private async Task<string> DocumentAsync(ToolCall call, List<KeyValuePair<string, string>> given)
    {
        var arguments = new Arguments(operation, given, catalog.Settings);
        var delivery = new Delivery(arguments, CompactFormats);
        var answer = await runner.RunAsync(call.Context, arguments, call.Listener);
        var write = await delivery.PrepareAsync(answer);

        var tooLong = new PortolanException(
            Fault.TooLarge,
            $"The document is longer than {settings.AnswerSize} characters (--mcp-answer-size)."
        );
        await using var body = new BoundedBody(3L * settings.AnswerSize, onOverflow: () => throw tooLong);
        await write(body, call.Context.RequestAborted);

        var warning = answer.Complete ? "" : $"INCOMPLETE: {answer.Budget!.Reason}\n";
        var text = warning + Encoding.UTF8.GetString(body.Kept.Span);
        return text.Length <= settings.AnswerSize ? text : throw tooLong;
    }
}
