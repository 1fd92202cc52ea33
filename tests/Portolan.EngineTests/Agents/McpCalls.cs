using System.Net.Http.Json;
using System.Text.Json;
using Portolan.Testing;

namespace Portolan.EngineTests.Agents;

internal sealed record ToolAnswer(string Text, bool IsError);

/// <summary>JSON-RPC to <c>/mcp</c> with no SDK between, so that a test sees statuses and headers.</summary>
internal static class McpCalls
{
    public static HttpRequestMessage Message(object body)
    {
        var message = new HttpRequestMessage(HttpMethod.Post, "/mcp") { Content = JsonContent.Create(body) };
        message.Headers.Accept.ParseAdd("application/json, text/event-stream");
        return message;
    }

    public static HttpRequestMessage Request(string method, object parameters) =>
        Message(
            new
            {
                jsonrpc = "2.0",
                id = 1,
                method,
                @params = parameters,
            }
        );

    /// <param name="arguments">JSON.</param>
    public static HttpRequestMessage Call(string name, string arguments) =>
        Request("tools/call", new { name, arguments = JsonElement.Parse(arguments) });

    public static async Task<ToolAnswer> CallAsync(this RunningProxy proxy, string name, string arguments) =>
        await proxy.CallAsync(Call(name, arguments));

    public static async Task<ToolAnswer> CallAsync(this RunningProxy proxy, HttpRequestMessage call)
    {
        var events = await Http.TextAsync(await proxy.Client.SendAsync(call));
        var data = events.Split('\n').Last(line => line.StartsWith("data:", StringComparison.Ordinal));
        var result = JsonElement.Parse(data["data:".Length..]).GetProperty("result");
        return new(
            result.GetProperty("content")[0].GetProperty("text").GetString()!,
            result.GetProperty("isError").GetBoolean()
        );
    }

    /// <summary>The text of a call that must succeed.</summary>
    public static async Task<string> AskAsync(this RunningProxy proxy, string name, string arguments)
    {
        var answer = await proxy.CallAsync(name, arguments);
        Assert.False(answer.IsError, answer.Text);
        return answer.Text;
    }
}
