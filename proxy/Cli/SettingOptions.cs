using System.CommandLine;
using Portolan.Graphs;
using Portolan.Proxy.Data.Named;
using Portolan.Proxy.Settings;

namespace Portolan.Proxy.Cli;

/// <summary>The settings as options of one command.</summary>
internal sealed class SettingOptions
{
    private readonly Command _command;
    private readonly List<Option> _options = [];

    /// <summary>Adds an option for each setting, but for those whose names the command has taken for itself.</summary>
    /// <param name="listed">Whether the command's help shows a setting.</param>
    public SettingOptions(Command command, Func<Setting, bool> listed)
    {
        _command = command;
        var config = Options.Valued(
            SettingsLoader.ConfigFlag,
            "The configuration file. Without it, appsettings.json.",
            "FILE"
        );
        Add(config, isListed: true);
        foreach (var setting in Setting.All)
        {
            if (setting.Secret)
            {
                Add(FileOptionOf(setting), listed(setting));
            }

            Add(OptionOf(setting), listed(setting) && !setting.Secret);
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
    public ProxySettings Load(ParseResult parsed) => Load(parsed, ExposedSecrets(parsed));

    private static string HelpOf(Setting setting) =>
        Options.Describe(
            setting.Description,
            setting.Repeats,
            setting.IsSwitch ? [] : setting.Default,
            setting.Choices
        );

    private static Option OptionOf(Setting setting) =>
        setting.IsSwitch
            ? Options.Switch(setting.Name, HelpOf(setting))
            : Options.Valued(
                setting.Name,
                HelpOf(setting),
                Options.Placeholder(setting.Choices, setting.IsNumber)
            );

    private static Option FileOptionOf(Setting secret) =>
        Options.Valued(
            secret.FileName,
            $"{HelpOf(secret)} From this file, or {Setting.VariableOf(secret.Name)}.",
            "FILE"
        );

    /// <summary>Names the unknown flags but not their values, which may be secrets.</summary>
    private static IEnumerable<string> Unknown(ParseResult parsed)
    {
        var followsFlag = false;
        foreach (var token in parsed.UnmatchedTokens)
        {
            var isFlag = token.StartsWith('-');
            if (isFlag)
            {
                yield return $"{token.Split('=')[0]} is not a flag of {parsed.CommandResult.Command.Name}. --help lists them.";
            }
            else if (!followsFlag)
            {
                yield return $"{TermSyntax.Quote(token)} follows no flag. Repeat a flag to give it several values.";
            }

            followsFlag = isFlag;
        }
    }

    private void Add(Option option, bool isListed)
    {
        if (_command.Options.Any(taken => taken.Name == option.Name))
        {
            return;
        }

        option.Hidden = !isListed;
        _command.Add(option);
        _options.Add(option);
    }

    private IEnumerable<string> ExposedSecrets(ParseResult parsed)
    {
        var given = Options.Given(parsed, _options);
        foreach (
            var secret in Setting.All.Where(setting => setting.Secret && given.ContainsKey(setting.Name))
        )
        {
            yield return $"--{secret.Name} would show a secret in the list of processes. "
                + $"Use --{secret.FileName} or {Setting.VariableOf(secret.Name)}.";
        }
    }

    private ProxySettings Load(ParseResult parsed, IEnumerable<string> faults)
    {
        var flags = Options.Given(parsed, _options);
        if (SourceLocations(parsed) is [_, ..] locations)
        {
            flags[NamedSourceSettings.SourceFlag] = locations;
        }

        string[] allFaults = [.. parsed.Errors.Select(error => error.Message), .. Unknown(parsed), .. faults];
        return SettingsLoader.Load(flags, Environment.GetEnvironmentVariables(), allFaults);
    }

    /// <summary>An operation has a <c>--source</c> of its own, and those of its values that are NAME=URL are settings too.</summary>
    private List<string> SourceLocations(ParseResult parsed)
    {
        var verbsOwn = Options.Given(parsed, _command.Options.Except(_options));
        return
        [
            .. verbsOwn.GetValueOrDefault(NamedSourceSettings.SourceFlag, []).Where(VerbSources.IsLocation),
        ];
    }
}
