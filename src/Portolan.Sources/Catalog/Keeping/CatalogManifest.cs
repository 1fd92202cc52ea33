using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Index;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>Which state of the store a catalogue describes, and how thoroughly.</summary>
/// <param name="IsBounded">Whether the limits of <c>--catalog auto</c> applied, and left something out.</param>
internal sealed record CatalogStamp(DateTimeOffset AsOf, string Fingerprint, bool IsBounded);

/// <summary>All of a catalogue but its index.</summary>
/// <param name="Labels">Null if it has no index.</param>
internal sealed record CatalogManifest(CatalogStamp Stamp, StoreStatistics Statistics, LabelCoverage? Labels);
