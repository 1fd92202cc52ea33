using System.Threading.Channels;
using Portolan.Graphs;

namespace Portolan.Exploration.Functions;

/// <summary>
/// Runs many searches so that they share buckets. Each runs until it asks the source something. Once all have, like
/// questions are asked as one, and the searches go on. They run one at a time, so what they share needs no lock.
/// </summary>
internal sealed class Lockstep(GraphView graph) : SynchronizationContext, IGraphSource
{
    private readonly Channel<Action> _ready = Channel.CreateUnbounded<Action>();
    private readonly Dictionary<string, Batch> _batches = [];

    public static async Task<TResult[]> RunAsync<T, TResult>(
        GraphView graph,
        T[] inputs,
        Func<IGraphSource, T, Task<TResult>> search
    )
    {
        if (inputs is [var only])
        {
            return [await search(graph.Source, only)];
        }

        var (lockstep, searches) = (new Lockstep(graph), new List<Task<TResult>>());
        lockstep.Post(_ => searches.AddRange(inputs.Select(input => search(lockstep, input))), null);
        lockstep.Advance();
        for (var all = Task.WhenAll(searches); !all.IsCompleted; lockstep.Advance())
        {
            await (searches.Find(each => each.IsFaulted) ?? Task.CompletedTask);
            Task[] asked = [.. lockstep._batches.Values.Select(batch => batch.AskAsync())];
            lockstep._batches.Clear();
            await (
                asked.Length > 0
                    ? Task.WhenAll(asked)
                    : Task.WhenAny(all, lockstep._ready.Reader.WaitToReadAsync().AsTask())
            );
        }

        return await Task.WhenAll(searches);
    }

    public override void Post(SendOrPostCallback d, object? state) => _ready.Writer.TryWrite(() => d(state));

    public ValueTask<Engine> IdentifyAsync(Visit visit) => graph.Source.IdentifyAsync(visit);

    public IEnumerable<Statement>? Scan(Visit visit, Step step) => graph.Source.Scan(visit, step);

    public Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        ShareAsync(visit, $"expand {step}", frontier, [], (whole, nodes, _) =>
            graph.Source.ExpandAsync(whole, nodes, step)
        );

    public Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        ShareAsync(visit, $"count {step}", frontier, [], (whole, nodes, _) =>
            graph.Source.CountAsync(whole, nodes, step)
        );

    public async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    ) =>
        Array.ConvertAll(
            await ShareAsync(visit, $"join {step}", frontier, targets, (whole, nodes, all) =>
                graph.Source.JoinAsync(whole, nodes, step, all)
            ),
            links => Array.FindAll(links, link => targets.Contains(link.Node))
        );

    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var question =
            $"select {string.Join(' ', selection.Variables)} {selection.Prologue} {selection.Pattern("")}";
        if (selection is { Values: null, Keys: null })
        {
            return (
                await ShareAsync<IReadOnlyList<int[]>>(visit, question, [0], [], async (whole, _, _) =>
                    [await graph.Source.SelectAsync(whole, selection)]
                )
            )[0];
        }

        if (selection.Values is not { } values || selection.Variables[0] != values.Variable)
        {
            return await graph.Source.SelectAsync(visit, selection);
        }

        var rows = await ShareAsync(visit, question, values.Nodes, [], async (whole, nodes, _) =>
        {
            var shared = new Selection(selection.Variables, values with { Nodes = nodes }, selection.Pattern)
            {
                Prologue = selection.Prologue,
            };
            var byNode = (await graph.Source.SelectAsync(whole, shared)).ToLookup(row => row[0]);
            return Array.ConvertAll(nodes, node => byNode[node]);
        });
        return [.. rows.SelectMany(own => own)];
    }

    private void Advance()
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            while (_ready.Reader.TryRead(out var resume))
            {
                resume();
            }
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }

    private async Task<T[]> ShareAsync<T>(
        Visit visit,
        string question,
        IReadOnlyList<int> nodes,
        IEnumerable<int> targets,
        Func<Visit, int[], HashSet<int>, Task<T[]>> ask
    )
    {
        var key =
            $"{string.Join(' ', visit.Dataset.DefaultGraphs)}\n{string.Join(' ', visit.Dataset.NamedGraphs)}\n{question}";
        var batch = _batches.GetValueOrDefault(key)
            ?? (
                _batches[key] = new Batch(
                    async (all, ends) =>
                        all.Zip(await ask(visit.With(graph.Budget), all, ends)).ToDictionary()
                )
            );
        batch.Nodes.UnionWith(nodes);
        batch.Targets.UnionWith(targets);
        var answers = (Dictionary<int, T>)await await batch.Answered.Task;
        return [.. nodes.Select(node => answers[node])];
    }

    private sealed class Batch(Func<int[], HashSet<int>, Task<object>> ask)
    {
        public HashSet<int> Nodes { get; } = [];

        public HashSet<int> Targets { get; } = [];

        public TaskCompletionSource<Task<object>> Answered { get; } = new();

        public async Task AskAsync() => Answered.SetResult(await Task.WhenAny(ask([.. Nodes], Targets)));
    }
}
