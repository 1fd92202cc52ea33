using System.CommandLine;

namespace Portolan.Proxy.Cli;

/// <summary>Options that only collect text. Settings and parameters check their own values, wherever those come from.</summary>
internal static class Options
{
    /// <summary>A value may start with @, as Turtle does, so there are no response files.</summary>
    public static ParserConfiguration Parsing { get; } =
        new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };

    public static Option Switch(string name, string help) =>
        new Option<bool>($"--{name}") { Description = help };

    public static Option Valued(string name, string help, string placeholder) =>
        new Option<string[]>($"--{name}")
        {
            Description = help,
            HelpName = placeholder,
            Arity = ArgumentArity.OneOrMore,
        };

    public static string Placeholder(IReadOnlyList<string> choices, bool isNumber) =>
        isNumber ? "N"
        : choices.Count > 0 && string.Join('|', choices) is { Length: <= 24 } few ? few
        : "VALUE";

    public static string Describe(string description, bool repeats, IReadOnlyList<string> defaults) =>
        $"{description}{(repeats ? " Repeats." : "")}{(defaults.Count > 0 ? $" [default: {string.Join(", ", defaults)}]" : "")}";

    /// <summary>The texts of the options that were typed, by name.</summary>
    public static Dictionary<string, IReadOnlyList<string>> Given(
        ParseResult parsed,
        IEnumerable<Option> options
    ) =>
        options
            .Select(option => (option, result: parsed.GetResult(option)))
            .Where(typed =>
                typed.result is { Implicit: false }
                && (typed.option is Option<bool> || typed.result.Tokens.Count > 0)
            )
            .ToDictionary(
                typed => typed.option.Name[2..],
                IReadOnlyList<string> (typed) =>
                    [.. typed.result!.Tokens.Select(token => token.Value).DefaultIfEmpty("true")]
            );
}
