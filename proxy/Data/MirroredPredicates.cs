using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Settings;
using Portolan.Sources.Caching;
using Portolan.Sources.Mirrors;
using Portolan.Sparql;

namespace Portolan.Proxy.Data;

/// <summary>The IRIs that <c>--mirror</c> names. There are none without an endpoint, or while nothing may be cached.</summary>
internal sealed class MirroredPredicates(
    MirrorSettings mirror,
    SourceSettings source,
    CacheSettings cache,
    ExplorationSettings exploration
)
{
    public IReadOnlySet<string> Iris { get; } =
        source.Upstreams.Count > 0 && cache.Enabled
            ? mirror.Predicates.Select(name => Read(name, exploration)).ToHashSet()
            : [];

    private static string Read(string name, ExplorationSettings exploration)
    {
        try
        {
            var iri = exploration.Prefixes.ReadIri(name);
            SparqlText.Iri(iri);
            return iri;
        }
        catch (PortolanException mistake)
        {
            throw new SettingsException([$"--mirror: {mistake.Message}"]);
        }
    }
}
