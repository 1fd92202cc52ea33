using System.Diagnostics;

namespace Portolan.Testing;

/// <summary>Starts every engine, and runs the command given as arguments with their URLs in its environment.</summary>
internal static class WithEngines
{
    private static async Task<int> Main(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]);
        foreach (var engine in await Task.WhenAll(Engines.Bundled.Select(Engines.GetAsync)))
        {
            start.Environment[Engines.VariableOf(engine.Kind)] = engine.SparqlUrl;
            Console.WriteLine($"{engine.Kind}: {engine.SparqlUrl}");
        }

        using var process = Process.Start(start)!;
        await process.WaitForExitAsync();
        return process.ExitCode;
    }
}
