using System.Text.Json;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Mcp.Text;
using Portolan.Proxy.Routes.Mcp.Transport;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>A tool for each operation, and one for SPARQL.</summary>
internal sealed class Toolbox
{
    private readonly IServiceProvider _services;
    private readonly AnswerWriter _writer;
    private readonly ProblemReporter _reporter;
    private readonly List<ITool> _tools;

    public Toolbox(
        OperationCatalog catalog,
        AnswerWriter writer,
        ProblemReporter reporter,
        IServiceProvider services
    )
    {
        _services = services;
        _writer = writer;
        _reporter = reporter;
        _tools =
        [
            .. catalog.All.Select(operation =>
                ActivatorUtilities.CreateInstance<OperationTool>(services, operation)
            ),
            ActivatorUtilities.CreateInstance<SparqlTool>(services),
        ];
    }

    public IEnumerable<Tool> Listing => _tools.Select(tool => tool.Listing);

    /// <returns>The answer, or an error in words that a model can act on.</returns>
    /// <exception cref="McpProtocolException">There is no such tool.</exception>
    public async Task<(string Text, bool IsError)> CallAsync(
        Agent agent,
        string name,
        IDictionary<string, JsonElement> arguments,
        IProgress<Progress>? listener,
        CancellationToken cancellation
    )
    {
        var tool = Find(name);
        await using var call = new ToolCall(agent, _services, cancellation) { Listener = listener };
        var awaitsCatalog = name == "overview";
        if (!awaitsCatalog)
        {
            call.CountAsActivity();
        }

        List<KeyValuePair<string, string>> given = [];
        try
        {
            given = AsParameters(arguments);
            return (await tool.AnswerAsync(call, given), IsError: false);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            var problem = _reporter.Report(call.Context, failure);
            var input = given.FindAll(pair => pair.Key == problem.Parameter) is [var only]
                ? only.Value
                : null;
            return (
                _writer.Write(new ProblemLayout(problem, tool.Narrowing) { Input = input }),
                IsError: true
            );
        }
    }

    /// <summary>Models often give one value for a list, a number as text, or null for a default. All are taken.</summary>
    private static List<KeyValuePair<string, string>> AsParameters(IDictionary<string, JsonElement> arguments)
    {
        List<KeyValuePair<string, string>> given = [];
        foreach (var (name, argument) in arguments)
        {
            JsonElement[] values =
                argument.ValueKind == JsonValueKind.Array ? [.. argument.EnumerateArray()] : [argument];
            foreach (
                var value in values.Where(value =>
                    value.ValueKind is not (JsonValueKind.Null or JsonValueKind.Undefined)
                )
            )
            {
                given.Add(new(name, TextOf(name, value)));
            }
        }

        return given;
    }

    private static string TextOf(string name, JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();
        }
        catch (InvalidOperationException)
        {
            throw PortolanException.BadRequest($"{name}: The text is not valid Unicode.");
        }
    }

    private ITool Find(string name) =>
        _tools.Find(tool => tool.Listing.Name == name)
        ?? throw new McpProtocolException(
            $"There is no such tool. The tools are: {string.Join(", ", Listing.Select(tool => tool.Name))}.",
            McpErrorCode.InvalidParams
        );
}
