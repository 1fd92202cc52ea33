using System.Text.Json.Nodes;

namespace Portolan.Proxy.Cli.Check;

/// <summary>What a check looks at, in the order of the report.</summary>
internal enum Topic
{
    Connection,
    Engine,
    Methods,
    Formats,
    RowCap,
    DefaultGraph,
    TextIndex,
    BlankNodes,
    UpdateUrl,
    TakenOver,
    Limits,
}

internal enum Verdict
{
    Ok,

    /// <summary>Portolan works, but users will meet something that the operator should know of.</summary>
    Warning,

    /// <summary>The query that would tell has failed.</summary>
    Unknown,

    /// <summary>Portolan cannot use the endpoint.</summary>
    Failed,
}

/// <summary>A flag of <c>portolan serve</c>, named without its dashes. A switch has no value.</summary>
internal sealed record Flag(string Name, string? Value = null);

/// <param name="Text">For people: what was found, and what follows from it.</param>
internal sealed record Finding(Topic Topic, Verdict Verdict, string Text)
{
    /// <summary>For programs: what was found.</summary>
    public JsonNode? Value { get; init; }

    /// <summary>The flags that the finding calls for.</summary>
    public IReadOnlyList<Flag> Flags { get; init; } = [];

    public static JsonArray ListOf(IEnumerable<string> names) =>
        [.. names.Select(name => JsonValue.Create(name))];
}
