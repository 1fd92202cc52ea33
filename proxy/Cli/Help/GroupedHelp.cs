using System.CommandLine;
using System.CommandLine.Invocation;

namespace Portolan.Proxy.Cli.Help;

/// <summary><c>--help</c>, with the flags under headings, since a server has over a hundred.</summary>
internal sealed class GroupedHelp : SynchronousCommandLineAction
{
    private const int UsualWidth = 120;
    private const int LeastWidth = 70;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var width = Console.IsOutputRedirected
            ? UsualWidth
            : Math.Clamp(Console.WindowWidth - 1, LeastWidth, UsualWidth);
        var writer = new HelpWriter(parseResult.InvocationConfiguration.Output, width);
        var command = parseResult.CommandResult.Command;
        writer.Paragraph(command.Description ?? "");
        if (command is RootCommand root)
        {
            WriteRoot(root, writer);
        }
        else
        {
            WriteVerb(command, writer);
        }

        return ExitCodes.Success;
    }

    private static void WriteRoot(RootCommand root, HelpWriter writer)
    {
        writer.Table(
            "Usage",
            [
                ("portolan --upstream URL", "Stand in front of a SPARQL endpoint."),
                ("portolan --data FILE", "Serve an RDF file, archive or folder."),
                (
                    "portolan VERB [options]",
                    "Answer one question, with no server. Without data, of the sample."
                ),
                ("portolan VERB --help", "Describe each flag of a verb. serve has all the settings."),
                ("portolan --version", "Show the version."),
            ]
        );
        writer.Table("Verbs", Rows(root.Subcommands.Where(verb => verb is not OperationCommand)));
        writer.Table("Verbs that explore", Rows(root.Subcommands.OfType<OperationCommand>()));
        writer.Table(
            "Verbs that combine saved maps and views",
            Rows(root.Subcommands.SelectMany(verb => verb.Subcommands))
        );
        foreach (var group in FlagGroup.Of(root.Subcommands.OfType<ServeCommand>().Single()))
        {
            writer.Section(group.Title, [string.Join(' ', group.Flags.Select(flag => flag.Name))]);
        }
    }

    private static void WriteVerb(Command verb, HelpWriter writer)
    {
        var arguments = verb
            .Arguments.Select(argument => (Name: $"[{argument.Name}...]", argument.Description ?? ""))
            .ToList();
        writer.Section(
            "Usage",
            [
                string.Join(
                    ' ',
                    ["portolan", FullName(verb), .. arguments.Select(argument => argument.Name), "[options]"]
                ),
            ]
        );
        writer.Table("Arguments", arguments);
        writer.Table("Verbs", Rows(verb.Subcommands));
        foreach (var group in FlagGroup.Of(verb))
        {
            writer.Table(group.Title, [.. group.Flags.Select(flag => (Spell(flag), flag.Description ?? ""))]);
        }

        if (verb.Options.Any(option => option.Hidden) && verb is not ServeCommand)
        {
            writer.Paragraph("It also takes the settings that portolan serve --help lists.");
        }
    }

    private static List<(string Name, string Description)> Rows(IEnumerable<Command> verbs) =>
        [.. verbs.Select(verb => (FullName(verb), verb.Description ?? ""))];

    private static string FullName(Command verb) =>
        verb.Parents.FirstOrDefault() is Command parent and not RootCommand
            ? $"{parent.Name} {verb.Name}"
            : verb.Name;

    private static string Spell(Option flag) =>
        flag is Option<bool> ? flag.Name : $"{flag.Name} {flag.HelpName ?? "VALUE"}";
}
