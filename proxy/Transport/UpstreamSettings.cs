using Portolan.Graphs;

namespace Portolan.Proxy.Transport;

/// <summary>The budget of everything sent upstream, and how replicas of the endpoint share it.</summary>
internal sealed class UpstreamSettings : ISettings
{
    [Setting(
        "upstream-rate",
        "Requests a second to the endpoint, forwarded and generated. 0 is no limit.",
        Minimum = 0
    )]
    public double Rate { get; set; }

    [Setting("upstream-connections", "Requests in flight to the endpoint, forwarded and generated.")]
    public int Connections { get; set; } = 64;

    [Setting(
        "upstream-queue",
        "Requests that may wait for the upstream budget. Further ones get 503.",
        Minimum = 0
    )]
    public int Queue { get; set; } = 512;

    [Setting(
        "upstream-queue-timeout",
        "Seconds that a request may wait for the upstream budget before it gets 503.",
        Minimum = 0.01
    )]
    public double QueueTimeout { get; set; } = 30;

    [Setting("upstream-connect-timeout", "Seconds to wait for a connection to the endpoint.", Minimum = 0.01)]
    public double ConnectTimeout { get; set; } = 5;

    [Setting("upstream-balance", "How requests are spread over several --upstream URLs.")]
    public Balance Balance { get; set; } = Balance.LeastRequests;

    [Setting(
        "upstream-rest",
        "Seconds for which one of several --upstream URLs is passed over after it fails.",
        Minimum = 0
    )]
    public double Rest { get; set; } = 10;

    [Setting(
        "upstream-max-pause",
        "The most seconds of the endpoint's Retry-After for which nothing is sent to it. 0 leaves pausing to each client.",
        Minimum = 0
    )]
    public double MaxPause { get; set; } = 86_400;

    [Setting(
        "user-agent",
        "The User-Agent to send. Public endpoints such as Wikidata ask for a contact address in it."
    )]
    public string? UserAgent { get; set; }

    public IEnumerable<string> Validate()
    {
        if (UserAgent == "" || UserAgent.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            yield return "--user-agent is empty, or holds a character that a header cannot carry.";
        }
    }
}

/// <summary>Each is the name of one of YARP's load balancing policies.</summary>
internal enum Balance
{
    LeastRequests,
    RoundRobin,
    PowerOfTwoChoices,

    /// <summary>The first URL that is up, with the others as stand-bys.</summary>
    First,
}
