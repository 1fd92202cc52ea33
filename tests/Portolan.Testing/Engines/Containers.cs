using Docker.DotNet.Models;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Configurations;
using DotNet.Testcontainers.Containers;

namespace Portolan.Testing;

/// <summary>Virtuoso and Fuseki through Testcontainers. They listen on loopback, and end with this process.</summary>
internal static class Containers
{
    private const string LoopbackAddress = "127.0.0.1";

    private static readonly Lazy<Task<bool>> Available = new(DockerAnswersAsync);

    private static string VirtuosoImage =>
        Environment.GetEnvironmentVariable("TEST_VIRTUOSO_IMAGE") ?? "openlink/virtuoso-opensource-7:7.2.14";

    private static string FusekiImage =>
        Environment.GetEnvironmentVariable("TEST_FUSEKI_IMAGE") ?? "stain/jena-fuseki:5.1.0";

    /// <summary>
    /// Whether the engine runs in a container. It does if Docker answers, unless TEST_ENGINES says <c>docker</c> or
    /// <c>local</c>, or its image is given as <c>none</c>.
    /// </summary>
    public static async Task<bool> HoldAsync(EngineKind kind)
    {
        var image = kind == EngineKind.Virtuoso ? VirtuosoImage : FusekiImage;
        return image != "none" && await Available.Value;
    }

    /// <returns>The SPARQL URL.</returns>
    public static async Task<string> StartVirtuosoAsync()
    {
        const int Port = 8890;
        var container = new ContainerBuilder(VirtuosoImage)
            .WithEnvironment("DBA_PASSWORD", "dba")
            .WithEnvironment("VIRT_SPARQL_RESULTSETMAXROWS", $"{VirtuosoServer.RowCap}")
            .WithEnvironment("VIRT_SPARQL_MAXQUERYCOSTESTIMATIONTIME", "0")
            .WithEnvironment("VIRT_HTTPSERVER_MAXCLIENTCONNECTIONS", "64")
            .WithEnvironment("VIRT_PARAMETERS_NUMBEROFBUFFERS", "85000")
            .WithResourceMapping(
                System.Text.Encoding.UTF8.GetBytes(VirtuosoServer.Setup + "\n"),
                FilePath.Of("/tmp/setup.sql")
            );
        var started = await StartAsync(container, Port, "/sparql");
        var setup = await started.ExecAsync(["isql", "1111", "dba", "dba", "/tmp/setup.sql"]);
        if (setup.ExitCode != 0)
        {
            throw new InvalidOperationException(
                $"Virtuoso could not be set up:\n{setup.Stdout}\n{setup.Stderr}"
            );
        }

        return $"http://{started.Hostname}:{started.GetMappedPublicPort(Port)}/sparql";
    }

    /// <returns>The SPARQL URL.</returns>
    public static async Task<string> StartFusekiAsync()
    {
        const int Port = 3030;
        var container = new ContainerBuilder(FusekiImage)
            .WithEnvironment("JVM_ARGS", "-Xmx6g")
            .WithResourceMapping(
                File.ReadAllBytes(Repository.PathOf("tests/Portolan.Testing/Engines/fuseki.ttl")),
                FilePath.Of("/tmp/fuseki.ttl")
            )
            .WithCommand("/jena-fuseki/fuseki-server", "--config=/tmp/fuseki.ttl");
        var started = await StartAsync(container, Port, "/$/ping");
        return $"http://{started.Hostname}:{started.GetMappedPublicPort(Port)}/ds/sparql";
    }

    private static async Task<IContainer> StartAsync(ContainerBuilder builder, ushort port, string probe)
    {
        // Inside a container of its own, Testcontainers would look for the engine at the gateway of Docker's bridge.
        TestcontainersSettings.DockerHostOverride ??= LoopbackAddress;
        var container = builder
            .WithPortBinding(port, assignRandomHostPort: true)
            .WithCreateParameterModifier(PublishOnLoopback)
            .WithWaitStrategy(
                Wait.ForUnixContainer()
                    .UntilHttpRequestIsSucceeded(request => request.ForPort(port).ForPath(probe))
            )
            .Build();
        var removal = AtExit.Dispose(new Removal(container));
        await container.StartAsync(removal.GiveUp);
        return container;
    }

    // The engines take updates from anyone, and Testcontainers would publish them on every interface. That is
    // left to whoever names another address with TESTCONTAINERS_HOST_OVERRIDE.
    private static void PublishOnLoopback(CreateContainerParameters parameters)
    {
        if (TestcontainersSettings.DockerHostOverride != LoopbackAddress)
        {
            return;
        }

        foreach (var binding in parameters.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
        {
            binding.HostIP = LoopbackAddress;
        }
    }

    private static async Task<bool> DockerAnswersAsync() =>
        Environment.GetEnvironmentVariable("TEST_ENGINES") switch
        {
            "docker" => true,
            "local" => false,
            _ => (
                Environment.GetEnvironmentVariable("DOCKER_HOST") is not null
                || Path.Exists("/var/run/docker.sock")
            )
                && (await Command.RunAsync("sh", "-c", "docker info")).ExitCode == 0,
        };

    /// <summary>Testcontainers' own reaper is an image too, and is turned off where none can be pulled.</summary>
    private sealed class Removal(IContainer container) : IDisposable
    {
        private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(10));

        /// <summary>Ends the wait for the container to start, which would otherwise block its removal.</summary>
        public CancellationToken GiveUp => _patience.Token;

        public void Dispose()
        {
            _patience.Cancel();
            container.DisposeAsync().AsTask().GetAwaiter().GetResult();
            _patience.Dispose();
        }
    }
}
