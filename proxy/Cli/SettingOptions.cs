using System.CommandLine;
using Portolan.Graphs;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Sources.Named;

namespace Portolan.Proxy.Cli;

/// <summary>The settings as options of one command.</summary>
internal sealed class SettingOptions
{
    private readonly List<Option> _options = [];

    /// <summary>Adds an option for each setting, but for those whose names the command has taken for itself.</summary>
    /// <param name="listed">Whether the command's help shows a setting.</param>
    public SettingOptions(Command command, Func<Setting, bool> listed)
    {
        Add(
            Options.Valued(
                SettingsLoader.ConfigFlag,
                "The configuration file. Without it, appsettings.json.",
                "FILE"
            ),
            true
        );
        foreach (var setting in Setting.All)
        {
            var help = Options.Describe(
                setting.Description,
                setting.Repeats,
                setting.IsSwitch ? [] : setting.Default,
                setting.Choices
            );
            if (setting.Secret)
            {
                Add(
                    Options.Valued(
                        setting.FileName,
                        $"{help} From this file, or {Setting.VariableOf(setting.Name)}.",
                        "FILE"
                    ),
                    listed(setting)
                );
            }

            var option = setting.IsSwitch
                ? Options.Switch(setting.Name, help)
                : Options.Valued(setting.Name, help, Options.Placeholder(setting.Choices, setting.IsNumber));
            Add(option, listed(setting) && !setting.Secret);
        }

        void Add(Option option, bool visible)
        {
            if (command.Options.All(taken => taken.Name != option.Name))
            {
                option.Hidden = !visible;
                command.Add(option);
                _options.Add(option);
            }
        }
    }

    /// <summary>The settings that these flags give, for an application inside another process.</summary>
    /// <exception cref="SettingsException">A flag or another setting is wrong.</exception>
    public static ProxySettings Parse(IReadOnlyList<string> flags)
    {
        var command = new Command("serve") { TreatUnmatchedTokensAsErrors = false };
        var options = new SettingOptions(command, _ => true);
        return options.Load(command.Parse(flags, Options.Parsing), []);
    }

    /// <summary>The settings of this process, whose command line every user of the machine can read.</summary>
    /// <exception cref="SettingsException">A flag or another setting is wrong.</exception>
    public ProxySettings Load(ParseResult parsed) =>
        Load(
            parsed,
            from setting in Setting.All
            where setting.Secret && Options.Given(parsed, _options).ContainsKey(setting.Name)
            select $"--{setting.Name} would show a secret in the list of processes. "
                + $"Use --{setting.FileName} or {Setting.VariableOf(setting.Name)}."
        );

    private ProxySettings Load(ParseResult parsed, IEnumerable<string> faults) =>
        SettingsLoader.Load(
            Flags(parsed),
            Environment.GetEnvironmentVariables(),
            [.. parsed.Errors.Select(error => error.Message), .. Unknown(parsed), .. faults]
        );

    private Dictionary<string, IReadOnlyList<string>> Flags(ParseResult parsed)
    {
        const string Source = NamedSourceSettings.SourceFlag;
        var flags = Options.Given(parsed, _options);
        var verbsOwn = Options.Given(
            parsed,
            parsed
                .CommandResult.Command.Options.Except(_options)
                .Where(option => option.Name == $"--{Source}")
        );
        if (
            verbsOwn.GetValueOrDefault(Source, []).Where(VerbSources.IsLocation).ToList() is [_, ..] locations
        )
        {
            flags[Source] = locations;
        }

        return flags;
    }

    /// <summary>Names the unknown flags but not their values, which may be secrets.</summary>
    private static IEnumerable<string> Unknown(ParseResult parsed)
    {
        var tokens = parsed.UnmatchedTokens;
        return tokens
            .Where((token, index) => IsFlag(token) || index == 0 || !IsFlag(tokens[index - 1]))
            .Select(token =>
                IsFlag(token)
                    ? $"{token.Split('=')[0]} is not a flag of {parsed.CommandResult.Command.Name}. --help lists them."
                    : $"{TermSyntax.Quote(token)} follows no flag. Repeat a flag to give it several values."
            );

        static bool IsFlag(string token) => token.StartsWith('-');
    }
}
