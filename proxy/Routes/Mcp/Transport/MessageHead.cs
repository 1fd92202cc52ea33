using System.Text.Json;
using ModelContextProtocol.Protocol;

namespace Portolan.Proxy.Routes.Mcp.Transport;

/// <summary>What a transport needs to know of a client's message before the SDK reads it.</summary>
internal sealed record MessageHead(string? Method, RequestId? Id, MessageHead.Subject? Params)
{
    /// <summary>The request that the message cancels, if it is such a notice.</summary>
    public RequestId? Cancelled =>
        Method == NotificationMethods.CancelledNotification ? Params?.RequestId : null;

    /// <returns>Null if it is malformed, which is the SDK's to report.</returns>
    public static MessageHead? TryRead(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<MessageHead>(json, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    internal sealed record Subject(RequestId? RequestId);
}
