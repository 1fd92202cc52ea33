using System.CommandLine;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Data.Named;
using Portolan.Proxy.Routes.Operations;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Cli;

/// <summary>An operation as a verb, which needs no server. <c>map/union</c> is <c>portolan map union</c>.</summary>
internal sealed class OperationCommand : Command
{
    private readonly IOperation _operation;
    private readonly ParameterOptions _parameters;
    private readonly SettingOptions _settings;

    private OperationCommand(IOperation operation)
        : base(operation.Name.Split('/')[^1], operation.Summary)
    {
        _operation = operation;
        _parameters = new ParameterOptions(this, operation);
        _settings = new SettingOptions(this, setting => setting.Owner == typeof(SourceSettings));
        TreatUnmatchedTokensAsErrors = false;
        SetAction(RunAsync);
    }

    public static IEnumerable<Command> All()
    {
        var commands = new OperationCatalog().All.ToDictionary(
            operation => operation.Name,
            operation => new OperationCommand(operation)
        );
        foreach (var (name, command) in commands)
        {
            if (name.Split('/') is [var parent, _])
            {
                commands[parent].Add(command);
            }
            else
            {
                yield return command;
            }
        }
    }

    /// <summary>Tells what JSON would carry in members of its own, and other formats may leave out.</summary>
    private static async Task ExplainAsync(Arguments arguments, Answer answer, TextWriter error)
    {
        foreach (var name in arguments.Resolved)
        {
            await error.WriteLineAsync($"{TermSyntax.Quote(name.Name)} was taken for {name.Term}.");
        }

        if (answer.Note is { } note)
        {
            await error.WriteLineAsync(note);
        }
    }

    private static async Task<Answer> AnswerAsync(
        Arguments arguments,
        GraphView graph,
        LatestProgress progress,
        TextWriter error
    )
    {
        var work = Task.Run(() => OperationCatalog.RunAsync(arguments, graph), CancellationToken.None);
        if (!Console.IsErrorRedirected)
        {
            await ProgressBar.ShowAsync(progress, work, error);
        }

        return await work;
    }

    private static GraphView OpenView(Arguments arguments, Budget budget, IServiceProvider services)
    {
        var visit = new Visit(budget)
        {
            Dataset = CommonParameters.DatasetOf(arguments),
            Sources = services.GetRequiredService<SourceRegistry>().All,
        };
        return CommonParameters.OpenView(arguments, LazySource.Of(services), visit);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var services = ProxyApp
            .AddServices(new ServiceCollection(), _settings.Load(parsed))
            .BuildServiceProvider();
        var arguments = ReadArguments(parsed, services);
        var delivery = new Delivery(arguments, accept: null);
        var error = parsed.InvocationConfiguration.Error;

        var progress = new LatestProgress();
        using var budget = new Budget(CommonParameters.LimitsOf(arguments), abandoned: cancellation)
        {
            Listener = progress,
        };
        var answer = await AnswerAsync(arguments, OpenView(arguments, budget, services), progress, error);

        var write = await delivery.PrepareAsync(answer);
        await using var output = Console.OpenStandardOutput();
        await write(output, cancellation);
        if (!delivery.Format.Names.Contains("json"))
        {
            await ExplainAsync(arguments, answer, error);
        }

        if (budget.Reason is { } reason)
        {
            await error.WriteLineAsync($"The answer is incomplete. {reason}");
        }

        return ExitCodes.Success;
    }

    private Arguments ReadArguments(ParseResult parsed, IServiceProvider services)
    {
        var given = VerbSources.Choose(
            _parameters.Read(parsed),
            services.GetRequiredService<SourceSettings>()
        );

        // Loading a file is what makes its prefixes known to the arguments.
        var sources = given
            .Where(pair => pair.Key == CommonParameters.Source.Name)
            .Select(pair => pair.Value);
        services.GetRequiredService<SourceRegistry>().LoadFiles(sources);

        var catalog = services.GetRequiredService<OperationCatalog>();
        return new Arguments(catalog.Find(_operation.Name)!, given, catalog.Settings);
    }
}
