using System.Text.RegularExpressions;

namespace Portolan.Proxy.Cli.Check;

/// <summary>The command line with which to serve the endpoint that was checked.</summary>
internal static partial class ServeFlags
{
    private const string Upstream = "upstream";

    /// <summary>The upstreams, then the flags that were typed, then those that the findings add or correct.</summary>
    public static IReadOnlyList<Flag> Of(
        IReadOnlyList<string> upstreams,
        IEnumerable<Flag> typed,
        IEnumerable<Finding> findings
    )
    {
        var advised = findings.SelectMany(finding => finding.Flags).ToList();
        var urls = upstreams.Select(url => new Flag(Upstream, WithoutSecrets(url))).ToList();
        if (advised.Find(flag => flag.Name == Upstream) is { } better)
        {
            // Replicas share the parameters of the first URL.
            var query = new Uri(better.Value!).Query;
            urls = urls.ConvertAll(url => url with { Value = url.Value!.Split('?')[0] + query });
        }

        // A limit that the operator has chosen stands, but a dialect that the endpoint contradicts does not.
        var corrected = advised.Select(flag => flag.Name).Intersect(["dialect"]).Append(Upstream).ToHashSet();
        var kept = typed.Where(flag => !corrected.Contains(flag.Name)).Select(WithoutSecrets).ToList();
        var added = advised.Where(flag =>
            flag.Name != Upstream && !kept.Exists(own => own.Name == flag.Name)
        );
        return [.. urls, .. kept, .. added];
    }

    /// <summary>The URL with the value of each parameter masked, since it may be a key. Graphs stay.</summary>
    public static string WithoutSecrets(string url) => SecretValue().Replace(url, "HIDDEN");

    public static IEnumerable<string> AsArguments(Flag flag) =>
        flag.Value is null ? [$"--{flag.Name}"] : [$"--{flag.Name}", flag.Value];

    /// <summary>The argument as a POSIX shell needs it.</summary>
    public static string Quote(string argument) =>
        ShellWord().IsMatch(argument)
            ? argument
            : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static Flag WithoutSecrets(Flag flag) =>
        flag.Value is { } value && value.Contains("://", StringComparison.Ordinal)
            ? flag with
            {
                Value = WithoutSecrets(value),
            }
            : flag;

    [GeneratedRegex("(?<=[?&](?!default-graph-uri=|named-graph-uri=)[^=&?]+=)[^&]+")]
    private static partial Regex SecretValue();

    [GeneratedRegex(@"^[A-Za-z0-9_:/.,@%+=-]+\z")]
    private static partial Regex ShellWord();
}
