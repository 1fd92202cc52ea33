using System.Globalization;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>
/// The folder of one identity's and dataset's catalogue. A build works in <c>building</c>, which is renamed when it is
/// finished, so a reader never sees half a catalogue. Processes may share the folder.
/// </summary>
/// <param name="root">The folder of all catalogues.</param>
internal sealed class CatalogFolder(string root, string key)
{
    private const string FinishedPrefix = "as-of-";
    private const string UpdateMark = "updated";

    private readonly string _path = Path.Combine(root, key);

    public string Building => Path.Combine(_path, "building");

    public bool Exists => Directory.Exists(_path);

    /// <summary>When an update last passed through a proxy that uses this folder.</summary>
    public DateTimeOffset LastUpdate => File.GetLastWriteTimeUtc(Path.Combine(root, UpdateMark));

    /// <summary>When the store was last found to be as the catalogue has it.</summary>
    public DateTimeOffset LastCheck => File.GetLastWriteTimeUtc(CheckMark);

    private string CheckMark => Path.Combine(_path, "checked");

    public static bool IsDiskFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException;

    /// <summary>Makes every catalogue under the root stale, also for a later process.</summary>
    public static void MarkUpdate(string root, DateTimeOffset now) =>
        Touch(Path.Combine(root, UpdateMark), now);

    /// <summary>Deletes the catalogues that have gone longest without a check, until so many are left.</summary>
    public static void Prune(string root, int most) =>
        Attempt(() =>
        {
            var folders = Directory
                .GetDirectories(root)
                .Select(path => new CatalogFolder(root, Path.GetFileName(path)));
            foreach (var folder in folders.OrderByDescending(folder => folder.LastCheck).Skip(most))
            {
                using var held = folder.TryLock();
                if (held is not null)
                {
                    Delete(folder._path);
                }
            }
        });

    public static void Delete(string folder) => Attempt(() => Directory.Delete(folder, recursive: true));

    public void MarkCheck(DateTimeOffset now) => Touch(CheckMark, now);

    /// <summary>The right to build here, which ends when it is disposed or the process dies.</summary>
    /// <returns>Null if another process has it.</returns>
    /// <exception cref="IOException">The disk cannot be written.</exception>
    public IDisposable? TryLock()
    {
        CreatePrivateFolder(root);
        CreatePrivateFolder(_path);
        var path = Path.Combine(_path, "lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    /// <summary>Opens the newest catalogue, if it is later than a time. A damaged one is deleted.</summary>
    public StoredCatalog? OpenNewest(ILabelRules rules, DateTimeOffset after)
    {
        if (Finished().Max() is not { } newest || string.CompareOrdinal(newest, FinishedAt(after)) <= 0)
        {
            return null;
        }

        var stored = StoredCatalog.Open(newest, rules);
        if (stored is null)
        {
            Delete(newest);
        }

        return stored;
    }

    /// <summary>Makes what is in <see cref="Building"/> the catalogue.</summary>
    /// <returns>Its new path.</returns>
    public string Finish(DateTimeOffset asOf)
    {
        var finished = FinishedAt(asOf);
        Delete(finished);
        Directory.Move(Building, finished);
        foreach (var older in Finished().Where(path => path != finished))
        {
            Delete(older);
        }

        return finished;
    }

    private static void CreatePrivateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(path);
            return;
        }

        Directory.CreateDirectory(
            path,
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
        );
    }

    private static void Touch(string path, DateTimeOffset time)
    {
        if (Directory.Exists(Path.GetDirectoryName(path)))
        {
            Attempt(() =>
            {
                File.WriteAllBytes(path, []);
                File.SetLastWriteTimeUtc(path, time.UtcDateTime);
            });
        }
    }

    private static void Attempt(Action housekeeping)
    {
        try
        {
            housekeeping();
        }
        catch (Exception failure) when (IsDiskFailure(failure))
        {
            // What is left undone costs disk space or a check of the store.
        }
    }

    private string FinishedAt(DateTimeOffset asOf) =>
        Path.Combine(_path, FinishedPrefix + asOf.UtcTicks.ToString("D19", CultureInfo.InvariantCulture));

    private string[] Finished()
    {
        string[] found = [];
        Attempt(() => found = Directory.GetDirectories(_path, FinishedPrefix + "*"));
        return found;
    }
}
