using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>What a status and an engine's words mean. Engines say the same few things in many ways.</summary>
internal static class Diagnosis
{
    private static readonly string[] TimeOuts =
    [
        "timed out",
        "timeout",
        "time out",
        "took too long",
        "S1T00",
        "estimated execution time",
        "TimeLimitExceeded",
    ];

    private static readonly string[] TooLarge =
    [
        "Too many arguments",
        "too long",
        "SQ199",
        "SQ200",
        "memory pool size",
        "StackOverflow",
        "OutOfMemory",
        "Tried to allocate",
        "MemoryLimitExceeded",
    ];

    private static readonly string[] Throttles = ["Throttling", "TooManyRequests"];

    public static (Fault Fault, Remedy Remedy) Of(int status, string words, bool asksToWait) =>
        status switch
        {
            429 or 503 when asksToWait => (Fault.Unavailable, Remedy.Wait),
            408 or 504 => (Fault.TimedOut, Remedy.Split),
            429 or >= 500 when Mentions(words, TimeOuts) => (Fault.TimedOut, Remedy.Split),
            413 or 414 or 431 => (Fault.Upstream, Remedy.Split),
            400 or 500 when Mentions(words, TooLarge) => (Fault.Upstream, Remedy.Split),
            429 or 509 => (Fault.Unavailable, Remedy.Wait),
            500 when Mentions(words, Throttles) => (Fault.Unavailable, Remedy.Wait),
            500 when IsLastingVirtuosoError(words) => (Fault.Upstream, Remedy.None),
            501 => (Fault.Upstream, Remedy.None),
            503 => (Fault.Unavailable, Remedy.Retry),
            >= 500 => (Fault.Upstream, Remedy.Retry),
            _ => (Fault.Upstream, Remedy.None),
        };

    public static Remedy OfBrokenReply(string words) =>
        Mentions(words, TimeOuts) || Mentions(words, TooLarge) ? Remedy.Split : Remedy.Retry;

    // Virtuoso's own errors come again on every try, but for a deadlock.
    private static bool IsLastingVirtuosoError(string words) =>
        words.StartsWith("Virtuoso ", StringComparison.Ordinal)
        && !words.Contains("40001", StringComparison.Ordinal);

    private static bool Mentions(string words, string[] signs) =>
        signs.Any(sign => words.Contains(sign, StringComparison.OrdinalIgnoreCase));
}
