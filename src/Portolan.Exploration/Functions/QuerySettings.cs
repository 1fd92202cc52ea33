using Portolan.Graphs;

namespace Portolan.Exploration.Functions;

/// <summary>
/// The limits of a query that Portolan evaluates: one with functions, one over files, or one that it completes.
/// </summary>
public sealed class QuerySettings : ISettings
{
    [Setting(
        "complete-results",
        "Page a plain query past the endpoint's row cap, and split VALUES that are too long for it."
    )]
    public bool CompleteResults { get; set; }

    [Setting("max-query-rows", "The most rows at any step of a query that Portolan evaluates or completes.")]
    public int MaxRows { get; set; } = 1_000_000;

    [Setting(
        "query-timeout",
        "Seconds that a query which Portolan evaluates or completes may take.",
        Minimum = 0.01
    )]
    public double Timeout { get; set; } = 120;

    public Limits Limits => new() { MaxNodes = MaxRows, Timeout = TimeSpan.FromSeconds(Timeout) };
}
