using System.CommandLine;
using System.CommandLine.Help;
using System.Net.Sockets;
using Portolan.Graphs;
using Portolan.Proxy.Cli.Help;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Settings;

namespace Portolan.Proxy.Cli;

/// <summary>The <c>portolan</c> command: its verbs, and how their failures end the process.</summary>
internal static class CommandLine
{
    private static readonly string[] RootFlags = ["--help", "-h", "-?", "--version"];

    public static async Task<int> RunAsync(string[] args, TextWriter error)
    {
        var parsed = CreateRoot()
            .Parse(LacksVerb(args) ? [ServeCommand.Verb, .. args] : args, Options.Parsing);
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
        catch (Exception failure) when (ExitCodeOf(failure) is { } exitCode)
        {
            await error.WriteLineAsync(failure.Message);
            return exitCode;
        }
    }

    private static RootCommand CreateRoot()
    {
        var root = new RootCommand(
            "A reverse proxy for SPARQL endpoints that adds regions, maps, paths and facets."
        )
        {
            new ServeCommand(),
        };
        var verbs = Discovery.Implementations<IVerb>().Select(Discovery.Create<Command>);
        foreach (var verb in verbs.Concat(OperationCommand.All()))
        {
            root.Add(verb);
        }

        root.Options.OfType<HelpOption>().Single().Action = new GroupedHelp();
        return root;
    }

    private static bool LacksVerb(string[] args) =>
        args.Length == 0 || (args[0].StartsWith('-') && !RootFlags.Contains(args[0]));

    /// <returns>Null for a failure that is a bug, and so keeps its stack trace.</returns>
    private static int? ExitCodeOf(Exception failure) =>
        failure switch
        {
            SettingsException => ExitCodes.Usage,
            PortolanException { Fault: Fault.BadRequest or Fault.NotAcceptable } => ExitCodes.Usage,
            PortolanException or IOException or SocketException or UnauthorizedAccessException =>
                ExitCodes.Failure,
            _ => null,
        };
}
