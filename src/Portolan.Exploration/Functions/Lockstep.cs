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

        var lockstep = new Lockstep(graph);
        List<Task<TResult>> searches = [];
        lockstep.Post(_ => searches.AddRange(inputs.Select(input => search(lockstep, input))), null);
        lockstep.Advance();
        var all = Task.WhenAll(searches);
        while (!all.IsCompleted)
        {
            if (searches.Find(each => each.IsFaulted) is { } failed)
            {
                await failed;
            }

            await lockstep.AskOrWaitAsync(all);
            lockstep.Advance();
        }

        return await all;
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
    )
    {
        var towardAnyTarget = await ShareAsync(
            visit,
            $"join {step}",
            frontier,
            targets,
            (whole, nodes, all) => graph.Source.JoinAsync(whole, nodes, step, all)
        );
        return Array.ConvertAll(towardAnyTarget, links =>
            Array.FindAll(links, link => targets.Contains(link.Node))
        );
    }

    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var question =
            $"select {string.Join(' ', selection.Variables)} {selection.Prologue} {selection.Pattern("")}";
        if (selection is { Values: null, Keys: null })
        {
            // It is about no node, so every search asks it about the same stand-in.
            var answers = await ShareAsync<IReadOnlyList<int[]>>(
                visit,
                question,
                nodes: [0],
                targets: [],
                async (whole, _, _) => [await graph.Source.SelectAsync(whole, selection)]
            );
            return answers[0];
        }

        if (selection.Values is not { } values || selection.Variables[0] != values.Variable)
        {
            return await graph.Source.SelectAsync(visit, selection);
        }

        var rows = await ShareAsync(visit, question, values.Nodes, [], async (whole, nodes, _) =>
        {
            var byNode = (
                await graph.Source.SelectAsync(
                    whole,
                    selection.With(values with { Nodes = nodes }, keys: null)
                )
            ).ToLookup(row => row[0]);
            return Array.ConvertAll(nodes, node => byNode[node]);
        });
        return [.. rows.SelectMany(own => own)];
    }

    /// <summary>Asks what the searches are waiting for. If that is nothing, waits until one can go on, or all have ended.</summary>
    private async Task AskOrWaitAsync(Task ended)
    {
        if (_batches.Count == 0)
        {
            await Task.WhenAny(ended, _ready.Reader.WaitToReadAsync().AsTask());
            return;
        }

        Task[] asked = [.. _batches.Values.Select(batch => batch.AskAsync())];
        _batches.Clear();
        await Task.WhenAll(asked);
    }

    /// <summary>Runs each search that can go on, until it asks the source something.</summary>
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
        if (!_batches.TryGetValue(key, out var batch))
        {
            batch = new Batch(AskForAllAsync);
            _batches[key] = batch;
        }
        batch.Nodes.UnionWith(nodes);
        batch.Targets.UnionWith(targets);
        var answers = (Dictionary<int, T>)await batch.Answers.Task;
        return [.. nodes.Select(node => answers[node])];

        async Task<object> AskForAllAsync(int[] allNodes, HashSet<int> allTargets)
        {
            var found = await ask(visit.With(graph.Budget), allNodes, allTargets);
            return allNodes.Zip(found).ToDictionary();
        }
    }

    private sealed class Batch(Func<int[], HashSet<int>, Task<object>> ask)
    {
        public HashSet<int> Nodes { get; } = [];

        public HashSet<int> Targets { get; } = [];

        /// <summary>A dictionary with the answer for each node.</summary>
        public TaskCompletionSource<object> Answers { get; } = new();

        /// <summary>A failure goes to the searches that asked, which may recover from it.</summary>
        public async Task AskAsync()
        {
            var asked = ask([.. Nodes], Targets);
            await Task.WhenAny(asked);
            Answers.SetFromTask(asked);
        }
    }
}
