using System.CommandLine;
using System.Net.Sockets;
using Portolan.Graphs;
using Portolan.Proxy.Settings;

namespace Portolan.Proxy.Cli;

/// <summary>The <c>portolan</c> command: its verbs, and how their failures end the process.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, TextWriter error)
    {
        var root = new RootCommand(
            "A reverse proxy for SPARQL endpoints that adds regions, maps, paths and facets."
        )
        {
            new ServeCommand(),
        };
        OperationCommand.All().ToList().ForEach(root.Add);

        var serves = args is [] or [['-', ..] and not ("--help" or "-h" or "-?" or "--version"), ..];
        var parsed = root.Parse(serves ? [ServeCommand.Verb, .. args] : args, Options.Parsing);
        var invocation = new InvocationConfiguration { Error = error, EnableDefaultExceptionHandler = false };
        if (parsed.CommandResult.Command is ServeCommand)
        {
            // The server handles its own signals, and takes the time that it needs to drain.
            invocation.ProcessTerminationTimeout = null;
        }

        try
        {
            return await parsed.InvokeAsync(invocation);
        }
        catch (OperationCanceledException)
        {
            return ExitCodes.Interrupted;
        }
        catch (Exception failure)
            when (failure
                    is SettingsException
                        or PortolanException
                        or IOException
                        or SocketException
                        or UnauthorizedAccessException
            )
        {
            await error.WriteLineAsync(failure.Message);
            return
                failure
                    is SettingsException
                        or PortolanException { Fault: Fault.BadRequest or Fault.NotAcceptable }
                ? ExitCodes.Usage
                : ExitCodes.Failure;
        }
    }
}
