using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>The declarations before a query.</summary>
internal sealed record Prologue(Prefixes Prefixes)
{
    // Virtuoso's pragmas that change how a query is run or logged, and not what it means.
    private static readonly string[] HarmlessPragmas =
    [
        "sql:log-enable",
        "sql:select-option",
        "sql:table-option",
        "sql:big-data-const",
        "sql:signal-void-variables",
        "sql:signal-unconnected-variables",
    ];

    public string? Base { get; init; }

    /// <summary>The prefixes that the query itself declares.</summary>
    public IReadOnlyList<string> Declared { get; init; } = [];

    /// <summary>The names of its DEFINE lines.</summary>
    public IReadOnlyList<string> Pragmas { get; init; } = [];

    /// <summary>The declarations as the client wrote them.</summary>
    public string Text { get; init; } = "";

    /// <summary>A pragma that changes what the query means, such as one that turns inference on.</summary>
    public string? MeaningfulPragma =>
        Pragmas.FirstOrDefault(name => !HarmlessPragmas.Contains(name, StringComparer.OrdinalIgnoreCase));
}
