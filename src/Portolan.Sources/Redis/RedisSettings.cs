using Portolan.Graphs;
using StackExchange.Redis;

namespace Portolan.Sources.Redis;

/// <summary>The Redis through which replicas act as one proxy.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RedisSettings : ISettings
{
    [Setting(
        "redis",
        "HOST:PORT of a Redis through which replicas share caches, budgets and trails. Add ,ssl=true or ,user=NAME."
    )]
    public string? Address { get; set; }

    [Setting("redis-password", "The password of Redis.", Secret = true)]
    public string? Password { get; set; }

    [Setting(
        "redis-prefix",
        "The start of every key. Deployments that share a Redis but not an endpoint each need their own."
    )]
    public string Prefix { get; set; } = "portolan";

    [Setting("redis-timeout", "Seconds to wait for Redis before carrying on without it.", Minimum = 0.05)]
    public double Timeout { get; set; } = 2;

    [Setting(
        "replicas",
        "Without Redis, a replica divides each budget by this, or by the replicas that it last saw if they were more."
    )]
    public int Replicas { get; set; } = 2;

    public IEnumerable<string> Validate() =>
        Address is null || IsWellFormed(Address)
            ? []
            :
            [
                "--redis is not HOST:PORT with optional ,NAME=VALUE options. The password goes in --redis-password-file.",
            ];

    private static bool IsWellFormed(string address)
    {
        try
        {
            return address.IndexOfAny(['/', '@']) < 0
                && ConfigurationOptions.Parse(address) is { EndPoints.Count: > 0, Password: null or "" };
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
