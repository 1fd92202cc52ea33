namespace Portolan.Graphs;

/// <summary>The client's headers and parameters that the endpoint is to see, such as a tenant or <c>infer=false</c>.</summary>
internal sealed record Forwarding(
    IReadOnlyList<KeyValuePair<string, string>> Headers,
    IReadOnlyList<KeyValuePair<string, string>> Parameters
)
{
    public static Forwarding None { get; } = new([], []);
}
