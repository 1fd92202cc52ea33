using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Trails;

/// <param name="Owner">The <see cref="Access.Caller.Identity"/> that opened it.</param>
/// <param name="Steps">Oldest first.</param>
internal sealed record Trail(string Owner, IReadOnlyList<TrailStep> Steps);

/// <summary>One answered query.</summary>
/// <param name="Query">The start of its text.</param>
/// <param name="Nodes">The IRIs at the top of its answer.</param>
internal sealed record TrailStep(
    DateTimeOffset Time,
    string Query,
    Dataset Dataset,
    IReadOnlyList<string> Nodes
);

/// <summary>Where trails are kept, within the bounds of <see cref="TrailSettings"/>.</summary>
internal interface ITrailStore
{
    /// <returns>False if there is no room for another.</returns>
    ValueTask<bool> CreateAsync(string id, string owner);

    /// <summary>The trail, whose time to live starts again. Null if it has expired or never was.</summary>
    ValueTask<Trail?> ReadAsync(string id);

    /// <summary>Adds the step, and drops the oldest past the limit. Does nothing if the trail is gone.</summary>
    ValueTask AppendAsync(string id, TrailStep step);

    ValueTask DeleteAsync(string id);
}
