using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Configurations;
using DotNet.Testcontainers.Containers;

namespace Portolan.Testing;

/// <summary>Virtuoso and Fuseki through Testcontainers, whose reaper removes them when this process ends.</summary>
internal static class Containers
{
    private static readonly Lazy<Task<bool>> Available = new(DockerAnswersAsync);

    /// <summary>Whether Docker answers, unless TEST_ENGINES says <c>docker</c> or <c>local</c>.</summary>
    public static Task<bool> AvailableAsync() => Available.Value;

    /// <returns>The SPARQL URL.</returns>
    public static async Task<string> StartVirtuosoAsync()
    {
        const int Port = 8890;
        var container = new ContainerBuilder("openlink/virtuoso-opensource-7:7.2.14")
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
        return setup.ExitCode == 0
            ? $"http://{started.Hostname}:{started.GetMappedPublicPort(Port)}/sparql"
            : throw new InvalidOperationException(
                $"Virtuoso could not be set up:\n{setup.Stdout}\n{setup.Stderr}"
            );
    }

    /// <returns>The SPARQL URL.</returns>
    public static async Task<string> StartFusekiAsync()
    {
        const int Port = 3030;
        var container = new ContainerBuilder("stain/jena-fuseki:5.1.0")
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
        var container = builder
            .WithPortBinding(port, assignRandomHostPort: true)
            .WithWaitStrategy(
                Wait.ForUnixContainer()
                    .UntilHttpRequestIsSucceeded(request => request.ForPort(port).ForPath(probe))
            )
            .Build();
        await container.StartAsync();
        return container;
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
}
