using Portolan.Exploration.Federation;
using Portolan.Exploration.Labels;
using Portolan.Exploration.Names;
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
                .Select(type => Create(type, settings))
                .OrderBy(operation => operation.Name, StringComparer.Ordinal),
        ];
    }

    public IReadOnlyList<IOperation> All { get; }

    public ExplorationSettings Settings { get; }

    public IOperation? Find(string name) => All.FirstOrDefault(operation => operation.Name == name);

    /// <summary>Resolves names, runs the operation within the view's budget, and adds what the common parameters ask for.</summary>
    /// <param name="graph">From <see cref="CommonParameters.OpenView"/>.</param>
    public static Task<Answer> RunAsync(Arguments arguments, GraphView graph) =>
        graph.Budget.EnforceAsync(() => AnswerAsync(arguments, graph));

    private static async Task<Answer> AnswerAsync(Arguments arguments, GraphView graph)
    {
        await new TermResolver(graph, arguments).ResolveAsync();
        await SourceChoice.MergeArgumentsAsync(arguments, graph);
        var answer = await arguments.Operation.RunAsync(arguments, graph);
        var needsLabels =
            arguments.Get(CommonParameters.Labels) || answer.AlwaysLabelled || IsLabelledPicture(arguments);
        if (needsLabels)
        {
            graph.Budget.Stage = "labels";
            await graph.Budget.AttemptAsync(() => AddLabelsAsync(answer, arguments, graph));
        }

        answer.Provenance = Provenance.Of(answer, graph);
        answer.AsOf ??= arguments.Resolved.Min(name => name.AsOf) ?? answer.Provenance?.AsOf;
        answer.Arguments = arguments;
        answer.Budget = graph.Budget;
        return answer;
    }

    private static IOperation Create(Type type, Func<Type, object> settings)
    {
        var constructor = type.GetConstructors().Single();
        var arguments = constructor.GetParameters().Select(parameter => settings(parameter.ParameterType));
        return (IOperation)constructor.Invoke([.. arguments]);
    }

    private static async Task AddLabelsAsync(Answer answer, Arguments arguments, GraphView graph)
    {
        var vocabulary = answer
            .VocabularyTerms()
            .Distinct()
            .Where(term => !IsPortolans(graph.Terms[term]))
            .ToList();

        // On the web, the label of each predicate would cost a document from another site.
        var hasPredicates = answer.Edges.Count > 0 && vocabulary.Count > 0;
        if (hasPredicates && await graph.IdentifyAsync() == Engine.LinkedData)
        {
            vocabulary.Clear();
        }

        var labeller = new NodeLabeller(graph, arguments.Settings, CommonParameters.LanguagesOf(arguments));
        foreach (var (term, label) in await labeller.LabelAsync(answer.Unlabelled(), vocabulary))
        {
            answer.Labels[term] = label;
        }

        if (labeller.OwnPredicates.Count > 0)
        {
            answer.OwnLabelPredicates = labeller.OwnPredicates;
        }
    }

    private static bool IsPortolans(Term term) =>
        term.Value.StartsWith(Pt.Namespace, StringComparison.Ordinal);

    private static bool IsLabelledPicture(Arguments arguments)
    {
        var isPicture =
            arguments.IsForPicture || arguments.GetOr(CommonParameters.Format, "") is "svg" or "dot";
        return isPicture && !arguments.Given.Any(pair => pair.Key == CommonParameters.Labels.Name);
    }
}
