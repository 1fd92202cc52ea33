using System.CommandLine;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Cli;

/// <summary>An operation's parameters as options of its verb. Documents are named as files, with or without their flag.</summary>
internal sealed class ParameterOptions
{
    private readonly List<Option> _options;
    private readonly Parameter[] _documents;
    private readonly Argument<string[]> _files = new("files") { Arity = ArgumentArity.ZeroOrMore };

    public ParameterOptions(Command command, IOperation operation)
    {
        _documents = [.. operation.Parameters.Where(parameter => parameter.Kind == ParameterKind.Document)];
        if (_documents is [var first, ..])
        {
            _files.Description =
                $"Files for --{first.Name}, or - for standard input. An argument in braces is JSON itself.";
            command.Add(_files);
        }

        var parameters = operation
            .Parameters.Concat(CommonParameters.All)
            .DistinctBy(parameter => parameter.Name);
        _options = [.. parameters.Select(OptionOf)];
        _options.ForEach(command.Add);
    }

    public List<KeyValuePair<string, string>> Read(ParseResult parsed)
    {
        List<KeyValuePair<string, string>> given = [];
        foreach (var (name, texts) in Options.Given(parsed, _options))
        {
            var isDocument = Array.Exists(_documents, document => document.Name == name);
            given.AddRange(
                texts.Select(text => KeyValuePair.Create(name, isDocument ? ReadDocument(text) : text))
            );
        }

        if (_documents is [var first, ..])
        {
            var files = parsed.GetValue(_files) ?? [];
            given.AddRange(files.Select(file => KeyValuePair.Create(first.Name, ReadDocument(file))));
        }

        return given;
    }

    private static Option OptionOf(Parameter parameter)
    {
        var help = Options.Describe(
            parameter.Required ? $"{parameter.Description} Required." : parameter.Description,
            parameter.Repeats,
            parameter.Default is { } text and not "false" ? [text] : [],
            parameter.Choices
        );
        return parameter.Kind switch
        {
            ParameterKind.Flag => Options.Switch(parameter.Name, help),
            ParameterKind.Term => Options.Valued(parameter.Name, help, "TERM"),
            ParameterKind.Document => Options.Valued(parameter.Name, help, "FILE"),
            _ => Options.Valued(
                parameter.Name,
                help,
                Options.Placeholder(parameter.Choices, parameter.Kind != ParameterKind.Text)
            ),
        };
    }

    private static string ReadDocument(string name) =>
        name switch
        {
            "-" => Console.In.ReadToEnd(),
            ['{', .., '}'] => name,
            _ when File.Exists(name) => File.ReadAllText(name),
            ['-', ..] => throw PortolanException.BadRequest(
                $"{name.Split('=')[0]} is not a flag of this verb. --help lists them."
            ),
            _ => throw PortolanException.BadRequest($"There is no file {TermSyntax.Quote(name)}."),
        };
}
