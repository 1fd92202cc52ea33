using Portolan.Graphs;

namespace Portolan.Sources.Caching;

public sealed class CacheSettings : ISettings
{
    [Setting("cache-dir", "The folder of the disk cache. Without it, portolan in the user's cache folder.")]
    public string? Directory { get; set; }

    [Setting("cache-ttl", "Seconds for which answers are reused. 0 turns caching off.", Minimum = 0)]
    public double Ttl { get; set; } = 300;

    [Setting("cache-memory", "Megabytes of memory for cached neighbours.")]
    public int MemoryMegabytes { get; set; } = 96;

    [Setting(
        "cache-disk",
        "Megabytes of disk for cached neighbours. 0 keeps them in memory alone.",
        Minimum = 0
    )]
    public int DiskMegabytes { get; set; } = 2048;

    public bool Enabled => Ttl > 0;

    /// <summary>The full path of the folder that is in use.</summary>
    internal string Folder => Path.GetFullPath(Directory ?? Path.Combine(UserCacheFolder(), "portolan"));

    private static string UserCacheFolder()
    {
        if (OperatingSystem.IsWindows())
        {
            return Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        }

        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        if (OperatingSystem.IsMacOS())
        {
            return Path.Combine(home, "Library", "Caches");
        }

        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } folder)
        {
            return folder;
        }

        return home.Length > 0 ? Path.Combine(home, ".cache") : Path.GetTempPath();
    }
}
