using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Index;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Reads the catalogue of files from the graph in memory, always whole.</summary>
/// <param name="pause">Awaited before each slice, so that users' requests come first.</param>
internal sealed class FileReader(
    MemoryGraph files,
    Visit visit,
    ILabelRules rules,
    CatalogSettings settings,
    Func<Task> pause
) : IStoreReader
{
    private const int Any = IGraphSource.Unbound;
    private const int TermsPerSlice = 1 << 16;

    private readonly MemoryGraph _graph = files.Within(visit.Dataset);

    private FileCounter Counter => field ??= new FileCounter(_graph, settings.Links);

    public Task<string> FingerprintAsync(string? known = null) =>
        Task.FromResult($"{_graph.Terms.Count} terms");

    public Task<StoreStatistics> CountAsync(QueryJournal journal, Action<double> report) =>
        Task.FromResult(new FileCounter(_graph, settings.Links).Count(visit.Budget.Token));

    public async Task<LabelPlan> PlanLabelsAsync(StoreStatistics statistics)
    {
        var slices = (_graph.Terms.Count + TermsPerSlice - 1) / TermsPerSlice;
        return new LabelPlan
        {
            Paths = await rules.FindPathsAsync(visit, [.. statistics.Predicates.Keys]),
            HasEveryNode = true,
            Pending =
            [
                .. Enumerable
                    .Range(0, slices)
                    .Select(slice => new NumberedNodes([slice * TermsPerSlice], TermsPerSlice)),
            ],
        };
    }

    public async Task<IReadOnlyCollection<NamedNode>> ReadLabelsAsync(
        LabelPlan plan,
        StoreStatistics statistics
    )
    {
        await pause();
        var start = (int)((NumberedNodes)plan.Pending[0]).Starts[0];
        var paths = plan.Paths.Where(path => statistics.Predicates.ContainsKey(path.Predicate)).ToList();
        var nodes = Enumerable
            .Range(start, Math.Min(TermsPerSlice, _graph.Terms.Count - start))
            .Where(IsNode)
            .Select(node => Read(node, paths))
            .ToList();
        plan.FinishSlice();
        return nodes;
    }

    private bool IsNode(int id) =>
        _graph.Terms[id] is { IsIri: true } or { IsBlank: true }
        && (_graph.Default.Match(id, Any, Any).Count > 0 || _graph.Default.Match(Any, Any, id).Count > 0);

    private NamedNode Read(int node, List<LabelPath> paths)
    {
        var named = new NamedNode(_graph.Terms[node]) { Links = _graph.Default.Match(Any, Any, node).Count };
        named.Classes.UnionWith(Counter.ClassesOf(node).Select(type => _graph.Terms[type].Value));
        foreach (var path in paths)
        {
            var values = ValuesOf(node, path.Predicate);
            if (path.LiteralForm is { } literalForm)
            {
                values = values.SelectMany(form => ValuesOf(form, literalForm));
            }

            var texts = values.Select(value => _graph.Terms[value]).Where(value => value.IsLiteral);
            named.Labels.UnionWith(texts.Select(text => (path.Predicate, text)));
        }

        return named;
    }

    private IEnumerable<int> ValuesOf(int node, string predicate) =>
        _graph.Terms.Find(Term.Iri(predicate)) is { } id
            ? _graph.Default.Match(node, id, Any).Select(triple => triple.Target)
            : [];
}
