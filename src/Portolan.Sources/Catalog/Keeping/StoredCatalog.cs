using Lucene.Net.Store;
using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Index;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>A finished catalogue, open for reading.</summary>
/// <param name="Path">Its folder, or null if it is in memory alone.</param>
internal sealed record StoredCatalog(CatalogManifest Manifest, LabelIndex? Labels, string? Path) : IDisposable
{
    public CatalogStamp Stamp => Manifest.Stamp;

    public static string ManifestIn(string folder) => System.IO.Path.Combine(folder, "catalog.json.gz");

    /// <summary>
    /// The index in a folder. It is read and not mapped, so a file that shrinks is an exception and no crash. It takes no lock,
    /// since a builder holds that of <see cref="CatalogFolder"/>.
    /// </summary>
    public static FSDirectory IndexIn(string folder) =>
        new NIOFSDirectory(System.IO.Path.Combine(folder, "labels"), NoLockFactory.GetNoLockFactory());

    /// <returns>Null if the folder is damaged.</returns>
    public static StoredCatalog? Open(string folder, ILabelRules rules)
    {
        if (CheckedFile.Read<CatalogManifest>(ManifestIn(folder)) is not { Labels: { } coverage } manifest)
        {
            return null;
        }

        try
        {
            return new StoredCatalog(manifest, new LabelIndex(IndexIn(folder), coverage, rules.Fold), folder);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Damaged bytes make Lucene throw exceptions of any type.
            return null;
        }
    }

    public CatalogSnapshot Snapshot(bool isStale) => new(Manifest.Statistics, Labels) { IsStale = isStale };

    public void Dispose() => Labels?.Dispose();
}
