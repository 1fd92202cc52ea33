using System.CommandLine;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Operations;
using Portolan.Proxy.Sources;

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

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var services = ProxyApp
            .AddServices(new ServiceCollection(), _settings.Load(parsed))
            .BuildServiceProvider();
        var catalog = services.GetRequiredService<OperationCatalog>();
        var arguments = new Arguments(
            catalog.Find(_operation.Name)!,
            _parameters.Read(parsed),
            catalog.Settings
        );
        var (delivery, progress, error) = (
            new Delivery(arguments, accept: null),
            new LatestProgress(),
            parsed.InvocationConfiguration.Error
        );

        using var budget = new Budget(CommonParameters.LimitsOf(arguments), abandoned: cancellation)
        {
            Listener = progress,
        };
        var visit = new Visit(budget) { Dataset = CommonParameters.DatasetOf(arguments) };
        var graph = CommonParameters.OpenView(
            arguments,
            new LazySource(services.GetRequiredService<IGraphSource>),
            visit
        );
        var work = Task.Run(() => OperationCatalog.RunAsync(arguments, graph), cancellation);
        await (Console.IsErrorRedirected ? Task.CompletedTask : ProgressBar.ShowAsync(progress, work, error));

        var write = await delivery.PrepareAsync(await work);
        await using var output = Console.OpenStandardOutput();
        await write(output, cancellation);
        await error.WriteAsync(
            budget.Reason is { } reason ? $"The answer is incomplete. {reason}{Environment.NewLine}" : ""
        );
        return ExitCodes.Success;
    }
}
