using System.Diagnostics;

namespace Portolan.Testing;

/// <summary>The real binary as a child process, on a free port and with a cache folder of its own.</summary>
public sealed class ProxyProcess : RunningProxy
{
    private ProxyProcess(string url, ScratchFolder cache, ChildProcess process)
        : base(url, cache) => Process = process;

    /// <summary>The <c>portolan</c> executable that was built with these tests, in the same configuration.</summary>
    public static string Binary { get; } =
        Repository.PathOf(
            $"artifacts/bin/Portolan.Proxy/{new DirectoryInfo(AppContext.BaseDirectory).Name}/portolan"
        );

    /// <summary>Its output and memory. Dispose it to kill the proxy without warning.</summary>
    public ChildProcess Process { get; }

    /// <param name="flags">As after <c>portolan serve</c>. With none, it serves the sample.</param>
    public static Task<ProxyProcess> StartAsync(params string[] flags) =>
        StartAsync(new ProcessStartInfo(Binary), flags);

    /// <param name="start">The executable and its environment.</param>
    public static async Task<ProxyProcess> StartAsync(ProcessStartInfo start, params string[] flags)
    {
        var cache = AtExit.Dispose(new ScratchFolder());
        var port = Loopback.FreePort();
        var url = $"http://127.0.0.1:{port}";
        foreach (
            var argument in (string[])
                ["serve", "--urls", url, "--cache-dir", cache.Path, .. WithDefaults(flags)]
        )
        {
            start.ArgumentList.Add(argument);
        }

        return new(url, cache, await ChildProcess.ListeningAsync(start, port));
    }

    protected override ValueTask StopAsync()
    {
        Process.Dispose();
        return ValueTask.CompletedTask;
    }
}
