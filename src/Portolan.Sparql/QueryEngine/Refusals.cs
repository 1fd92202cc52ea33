namespace Portolan.Sparql.QueryEngine;

/// <summary>Tells an engine that could not evaluate a query from one that chose not to.</summary>
internal static class Refusals
{
    // Time and cost limits, throttling and permissions, in the words of the engines that report them with a 400 or a 500.
    private static readonly string[] DeliberateSigns =
    [
        "timed out",
        "timeout",
        "time out",
        "time-out",
        "time limit",
        "TimeLimit",
        "took too long",
        "S1T00",
        "S1TAT",
        "estimated execution time",
        "QueryInterrupted",
        "QueryCancelled",
        "MemoryLimit",
        "memory limit",
        "tried to allocate",
        "throttl",
        "TooManyRequests",
        "too many requests",
        "rate limit",
        "quota",
        "permission",
        "denied",
        "not authorized",
        "unauthorized",
    ];

    /// <param name="words">The engine's message, without its echo of the query.</param>
    public static bool IsInability(int status, string words) =>
        status is 400 or 500 or 501 && !IsDeliberate(words);

    public static bool IsDeliberate(string words) =>
        DeliberateSigns.Any(sign => words.Contains(sign, StringComparison.OrdinalIgnoreCase));
}
