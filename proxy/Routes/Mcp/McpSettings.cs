using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp;

internal sealed class McpSettings : ISettings
{
    [Setting(
        "mcp-answer-size",
        "The most characters in the answer of an MCP tool. A longer one is cut, and says so.",
        Minimum = 1000
    )]
    public int AnswerSize { get; set; } = 20_000;

    [Setting(
        "mcp-max-nodes",
        "The most nodes that the MCP tools around, region and nested visit, unless a call gives max-nodes. Past it, they count links by predicate."
    )]
    public int MaxNodes { get; set; } = 20_000;
}
