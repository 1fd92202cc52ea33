using Portolan.Exploration.Federation;
using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Overview;

internal sealed class OverviewOperation : ISingleSourceOperation
{
    private static readonly Parameter<int> Top = Parameter.WholeNumber(
        "top",
        "How many classes to show, the largest first. 0 is all.",
        100
    );

    private static readonly Parameter<string> Class = Parameter.Class(
        "class",
        "Show only this class, its links, and the classes at their other ends."
    ) with
    {
        Repeats = true,
    };

    public string Name => "overview";

    public string Summary =>
        "The classes of the store and the predicates between them, with counts. Its RDF is VoID.";

    public IReadOnlyList<Parameter> Parameters => [Top, Class];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        if (graph.Source is not ICatalogedSource { Catalog: { } catalog })
        {
            throw new PortolanException(Fault.Inexact, "This source has no catalogue, and so no overview.");
        }

        graph.Budget.Stage = "statistics";
        var statistics = await catalog.SurveyAsync(graph.Visit);
        var top = arguments.Get(Top) is > 0 and var most ? most : int.MaxValue;
        var map = new ClassMap(statistics, arguments.All(Class), top, graph.Excluded);
        var answer = OverviewAnswer.Of(map, graph.Terms);
        answer.AddNote(await ExplainAsync(map, arguments, graph));
        return answer;
    }

    private static async Task<string?> ExplainAsync(ClassMap map, Arguments arguments, GraphView graph)
    {
        var statistics = map.Statistics;
        if (statistics.Triples == 0)
        {
            return await EmptyGraph.ExplainAsync(graph) ?? "The store holds no data.";
        }

        Term[] unknown = [.. map.Focus.Where(type => !statistics.Classes.ContainsKey(type)).Select(Term.Iri)];
        if (unknown.Length > 0)
        {
            return await new EmptyAnswer(graph, arguments).ExplainUnusedAsync(unknown, TermRole.Class)
                ?? $"Not among the classes that were counted: {string.Join(", ", unknown)}.";
        }

        if (statistics.Classes.Count == 0)
        {
            return "No node has an rdf:type, so there are only predicates to show.";
        }

        return map.Omitted > 0
            ? $"{map.Classes.Count} of {map.Classes.Count + map.Omitted} classes are shown. Raise top for more."
            : null;
    }
}
