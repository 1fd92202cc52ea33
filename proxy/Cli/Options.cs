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

    public static string Placeholder(IReadOnlyList<string> choices, bool isNumber)
    {
        if (isNumber)
        {
            return "N";
        }

        return AreShort(choices) ? string.Join('|', choices) : "VALUE";
    }

    public static string Describe(
        string description,
        bool repeats,
        IReadOnlyList<string> defaults,
        IReadOnlyList<string> choices
    )
    {
        List<string> sentences = [description];
        if (choices.Count > 0 && !AreShort(choices))
        {
            sentences.Add($"One of: {string.Join(", ", choices)}.");
        }

        if (repeats)
        {
            sentences.Add("Repeats.");
        }

        if (defaults.Count > 0)
        {
            sentences.Add($"[default: {string.Join(", ", defaults)}]");
        }

        return string.Join(' ', sentences);
    }

    /// <summary>The texts of the options that were typed, by name.</summary>
    public static Dictionary<string, IReadOnlyList<string>> Given(
        ParseResult parsed,
        IEnumerable<Option> options
    )
    {
        Dictionary<string, IReadOnlyList<string>> given = [];
        foreach (var option in options)
        {
            if (parsed.GetResult(option) is not { Implicit: false } typed)
            {
                continue;
            }

            var name = option.Name[2..];
            if (typed.Tokens.Count > 0)
            {
                given[name] = [.. typed.Tokens.Select(token => token.Value)];
            }
            else if (option is Option<bool>)
            {
                given[name] = ["true"];
            }
        }

        return given;
    }

    /// <summary>Whether there are choices, and they can stand beside their flag in the help.</summary>
    private static bool AreShort(IReadOnlyList<string> choices) =>
        string.Join('|', choices).Length is > 0 and <= 24;
}
