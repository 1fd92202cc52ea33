using Portolan.Exploration.Operations;
using Portolan.Proxy.Data;

namespace Portolan.Proxy.Routes.Explorer;

/// <summary>What a client needs to know of the proxy before it asks about the data. It names no address or file.</summary>
/// <param name="Source"><c>sample</c>, <c>endpoint</c>, <c>files</c> or <c>linked-data</c>.</param>
internal sealed record About(string Source, IReadOnlyDictionary<string, string> Prefixes)
{
    public static About Of(SourceSettings source, ExplorationSettings settings) =>
        new(
            source switch
            {
                { Upstreams.Count: > 0 } => "endpoint",
                { Files.Count: > 0 } => "files",
                { LinkedData.Count: > 0 } => "linked-data",
                _ => "sample",
            },
            settings.Prefixes.Namespaces
        );
}
