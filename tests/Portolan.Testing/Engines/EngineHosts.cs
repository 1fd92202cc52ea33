using System.IO.Compression;

namespace Portolan.Testing;

/// <summary>Starts the engines that come as libraries, each behind a small server of its own in this folder.</summary>
public static class EngineHosts
{
    private const string Jars = "/usr/share/java";

    private static readonly string[] JenaLibraries =
    [
        "jena-arq",
        "jena-base",
        "jena-core",
        "jena-iri",
        "commons-codec",
        "commons-compress",
        "commons-csv",
        "commons-io",
        "commons-lang3",
        "commons-logging",
        "dexx.collection",
        "gson",
        "guava",
        "httpclient",
        "httpclient-cache",
        "httpcore",
        "jackson-annotations",
        "jackson-core",
        "jackson-databind",
        "jakarta.json-api",
        "jsonld-java",
        "protobuf",
        "slf4j-api",
        "slf4j-nop",
        "thrift",
        "titanium-json-ld",
    ];

    /// <returns>The SPARQL URL.</returns>
    public static async Task<string> StartJenaAsync()
    {
        var port = Loopback.FreePort();
        string[] arguments =
        [
            "-Xmx6g",
            "-XX:+UseParallelGC",
            "-cp",
            ClassPath(),
            PathOf("JenaHost.java"),
            $"{port}",
        ];
        await ChildProcess.ListeningAsync(new("java", arguments), port);
        return $"http://127.0.0.1:{port}/ds/sparql";
    }

    /// <returns>The SPARQL URL.</returns>
    public static async Task<string> StartOxigraphAsync()
    {
        var port = Loopback.FreePort();
        await ChildProcess.ListeningAsync(new("node", [PathOf("oxigraph-host.js"), $"{port}"]), port);
        return $"http://127.0.0.1:{port}/sparql";
    }

    /// <summary>Runs Jena as a client. See JenaClient.java.</summary>
    public static Task<string> JenaClientAsync(string url, string query) =>
        Command.OutputAsync(
            "java",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            ClassPath(),
            PathOf("JenaClient.java"),
            url,
            query
        );

    private static string ClassPath() =>
        string.Join(':', JenaLibraries.Select(name => $"{Jars}/{name}.jar").Append(ExtractXercesMessages()));

    private static string PathOf(string host) => Repository.PathOf($"tests/Portolan.Testing/Engines/{host}");

    // Debian's Jena looks for these messages under xerces/, and fails to start without them.
    private static string ExtractXercesMessages()
    {
        const string Prefix = "org/apache/jena/ext/";
        var folder = AtExit.Dispose(new ScratchFolder());
        using var jar = ZipFile.OpenRead($"{Jars}/jena-core.jar");
        foreach (var entry in jar.Entries)
        {
            if (
                entry.FullName.StartsWith(Prefix, StringComparison.Ordinal)
                && Path.GetExtension(entry.Name) == ".properties"
            )
            {
                using var reader = new StreamReader(entry.Open());
                folder.Write(entry.FullName[Prefix.Length..], reader.ReadToEnd());
            }
        }

        return folder.Path;
    }
}
