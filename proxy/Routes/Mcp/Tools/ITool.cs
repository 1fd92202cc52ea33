using ModelContextProtocol.Protocol;

namespace Portolan.Proxy.Routes.Mcp.Tools;

internal interface ITool
{
    /// <summary>Its entry in the list of tools.</summary>
    Tool Listing { get; }

    /// <summary>A sentence on how to ask for less.</summary>
    string Narrowing { get; }

    /// <param name="given">Names and values, as a route would get them.</param>
    Task<string> AnswerAsync(ToolCall call, List<KeyValuePair<string, string>> given);
}
