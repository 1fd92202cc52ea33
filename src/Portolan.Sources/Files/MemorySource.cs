using System.Collections;
using System.Runtime.CompilerServices;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Files;

/// <summary>A graph in memory as a source. Steps read its index, and need neither buckets nor a cache.</summary>
public sealed class MemorySource(MemoryGraph graph) : IGraphSource
{
    private const int Any = IGraphSource.Unbound;

    private readonly ConditionalWeakTable<Dataset, MemoryGraph> _views = [];
    private readonly ConditionalWeakTable<TermTable, IdMap> _ids = [];

    // A bit a term stays in the processor's cache, where the terms of a large graph do not. Only steps need it.
    private BitArray Literals =>
        field ??= new(
            Enumerable.Range(0, graph.Terms.Count).Select(id => graph.Terms[id].IsLiteral).ToArray()
        );

    public ValueTask<Engine> IdentifyAsync(Visit visit) => new(Engine.Local);

    public Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var ids = IdsOf(visit);
        return Task.FromResult<Link[][]>([
            .. Links(visit, frontier, step).Select(links => links.Select(Own).ToArray()),
        ]);

        Link Own(Link link) => new(ids.InRequest(link.Predicate), ids.InRequest(link.Node));
    }

    public Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        Task.FromResult<int[]>([.. Links(visit, frontier, step).Select(links => links.Count())]);

    public IEnumerable<Statement> Scan(Visit visit, Step step)
    {
        var follows = Follows(step);
        var terms = graph.Terms;
        return Index(visit)
            .Match(Any, Any, Any)
            .Where(triple => follows(new Link(triple.Predicate, triple.Target)))
            .Select(triple => new Statement(
                terms[triple.Subject],
                terms[triple.Predicate],
                terms[triple.Target]
            ));
    }

    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var values = selection switch
        {
            { Values: { } bound } => $"VALUES ?{bound.Variable} {{ {Spell(bound.Nodes)} }}",
            { Keys: { } keys } => keys.Values(keys.Rows.Select((row, number) => $"{number} {Spell(row)}")),
            _ => "",
        };
        var columns = string.Join(' ', selection.Variables.Select(name => "?" + name));
        var query = $"{selection.Prologue}SELECT DISTINCT {columns} WHERE {{ {selection.Pattern(values)} }}";
        var table = (TableResult)
            await LocalEngine.QueryAsync(graph, query, visit.Dataset, Prefixes.None, visit.Budget);
        return
        [
            .. table.Rows.Select(row =>
                Array.ConvertAll(row, cell => cell is { } term ? visit.Terms.Intern(term) : Any)
            ),
        ];

        string Spell(IEnumerable<int> ids) => string.Join(' ', ids.Select(id => Constant(visit.Terms[id])));
    }

    /// <summary>The term in a local query, where a blank node is named by its label in angle brackets.</summary>
    private static string Constant(Term term) =>
        term switch
        {
            { IsBlank: true } => $"<{term}>",
            { Parts: { } parts } =>
                $"<<( {Constant(parts.Subject)} {parts.Predicate} {Constant(parts.Target)} )>>",
            _ => term.ToString(),
        };

    private TripleIndex Index(Visit visit) =>
        (visit.Dataset.IsDefault ? graph : _views.GetValue(visit.Dataset, graph.Within)).Default;

    private Func<Link, bool> Follows(Step step)
    {
        var verdicts = new Dictionary<int, bool>();
        return link =>
            step.Reach.HasFlag(Literals[link.Node] ? Reach.Literals : Reach.Resources)
            && Verdict(link.Predicate);

        bool Verdict(int predicate)
        {
            if (!verdicts.TryGetValue(predicate, out var follows))
            {
                follows = step.Follows(graph.Terms[predicate].Value);
                verdicts[predicate] = follows;
            }

            return follows;
        }
    }

    private IdMap IdsOf(Visit visit) => _ids.GetValue(visit.Terms, terms => new IdMap(graph.Terms, terms));

    /// <summary>Each node's links, in the graph's own ids.</summary>
    private IEnumerable<IEnumerable<Link>> Links(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var index = Index(visit);
        var follows = Follows(step);
        var ids = IdsOf(visit);
        foreach (var node in frontier)
        {
            visit.Budget.Token.ThrowIfCancellationRequested();
            yield return ids.InGraph(node) is { } own ? index.Links(own, step.Direction).Where(follows) : [];
        }
    }
}
