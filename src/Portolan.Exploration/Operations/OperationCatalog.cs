using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>Every operation of this library, and the one way to run them.</summary>
public sealed class OperationCatalog
{
    /// <param name="settings">Gives the instance of a settings class. Without it, every setting has its default.</param>
    public OperationCatalog(Func<Type, object>? settings = null)
    {
        settings ??= type => Activator.CreateInstance(type)!;
        Settings = (ExplorationSettings)settings(typeof(ExplorationSettings));
        All =
        [
            .. typeof(IOperation)
                .Assembly.GetTypes()
                .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IOperation)))
                .Select(type => type.GetConstructors().Single())
                .Select(constructor =>
                    (IOperation)
                        constructor.Invoke([
                            .. constructor.GetParameters().Select(p => settings(p.ParameterType)),
                        ])
                )
                .OrderBy(operation => operation.Name, StringComparer.Ordinal),
        ];
    }

    public IReadOnlyList<IOperation> All { get; }

    public ExplorationSettings Settings { get; }

    public IOperation? Find(string name) => All.FirstOrDefault(operation => operation.Name == name);

    /// <summary>Runs the operation within the view's budget, and adds what the common parameters ask for.</summary>
    /// <param name="graph">From <see cref="CommonParameters.OpenView"/>.</param>
    public static Task<Answer> RunAsync(Arguments arguments, GraphView graph) =>
        graph.Budget.EnforceAsync(async () =>
        {
            var answer = await arguments.Operation.RunAsync(arguments, graph);
            if (arguments.Get(CommonParameters.Labels) || answer.AlwaysLabelled || IsPicture(arguments))
            {
                graph.Budget.Stage = "labels";
                await graph.Budget.AttemptAsync(async () =>
                {
                    foreach (
                        var (node, label) in await LabelLookup.FindAsync(
                            graph,
                            arguments,
                            answer.Unlabelled()
                        )
                    )
                    {
                        answer.Labels[node] = label;
                    }
                });
            }

            answer.Arguments = arguments;
            answer.Budget = graph.Budget;
            return answer;
        });

    private static bool IsPicture(Arguments arguments) =>
        arguments.GetOr(CommonParameters.Format, "") is "svg" or "dot"
        && !arguments.Given.Any(pair => pair.Key == CommonParameters.Labels.Name);
}
