using System.Diagnostics;
using Portolan.Testing;

namespace Portolan.EngineTests.Contract;

public sealed class PackageTests
{
    [Fact]
    public async Task The_tool_from_a_fresh_clone_draws_a_map_and_serves_the_explorer()
    {
        using var folder = new ScratchFolder();
        var (clone, packages, tool) = (
            folder.PathOf("clone"),
            folder.PathOf("packages"),
            folder.PathOf("tool/portolan")
        );
        await Command.OutputAsync("git", "clone", "--quiet", Repository.Root, clone);
        foreach (var project in Directory.GetDirectories($"{clone}/src").Prepend($"{clone}/proxy"))
        {
            string[] flags = project.EndsWith("proxy", StringComparison.Ordinal)
                ? ["--disable-build-servers", "-p:RunAnalyzers=false"]
                : ["--no-build"];
            await Command.OutputAsync("dotnet", ["pack", project, "-o", packages, .. flags]);
        }

        await Command.OutputAsync(
            "dotnet",
            "tool",
            "install",
            "portolan",
            "--tool-path",
            folder.PathOf("tool"),
            "--source",
            packages
        );
        Directory.Delete(clone, recursive: true);

        Assert.Equal(4, Directory.GetFiles(packages, "Portolan.*.nupkg").Length);
        Assert.Contains(
            ">Scheme<",
            await Command.OutputAsync(
                tool,
                "map",
                "--seed",
                "ex:Lisp",
                "--expr",
                "ex:influenced",
                "--format",
                "svg"
            )
        );
        await using var proxy = await ProxyProcess.StartAsync(new ProcessStartInfo(tool));
        Assert.Contains("explorer/assets/", await proxy.GetTextAsync("/"));
    }
}
