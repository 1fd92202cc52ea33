using System.Collections.Concurrent;
using System.Diagnostics;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Regions;

/// <summary>Runs tests for a frontier at a time, and each test once for each node.</summary>
internal sealed class NodeTester(RegionWalker walker)
{
    private readonly ConcurrentDictionary<NodeTest, ConcurrentDictionary<int, bool>> _verdicts = new();

    private GraphView Graph => walker.Graph;

    public async Task<bool[]> TestAsync(NodeTest test, IReadOnlyList<int> nodes)
    {
        var verdicts = _verdicts.GetOrAdd(test, _ => []);
        int[] untested = [.. nodes.Where(node => !verdicts.ContainsKey(node)).Distinct()];
        var passing = untested.Length == 0 ? [] : (await PassingAsync(test, untested)).ToHashSet();
        foreach (var node in untested)
        {
            verdicts[node] = passing.Contains(node);
        }

        return [.. nodes.Select(node => verdicts[node])];
    }

    private async Task<IEnumerable<int>> PassingAsync(NodeTest test, int[] nodes) =>
        test switch
        {
            AskTest ask => await AskAsync(ask, nodes),
            ClassTest type => await InstancesAsync(nodes, Term.Iri(type.Iri)),
            ContainsTest contains => await ContainingAsync(nodes, contains.Text),
            PathTest path => (await walker.WalkAsync(nodes, path.Path)).SuccessfulSeeds(),
            NotTest not => await SurvivorsAsync(nodes, [not.Inner], verdict: false),
            AndTest and => await SurvivorsAsync(nodes, and.Parts, verdict: true),
            OrTest or => nodes.Except(await SurvivorsAsync(nodes, or.Choices, verdict: false)),
            _ => throw new UnreachableException(),
        };

    private static bool Holds(Term term, string text) =>
        term.IsLiteral && term.Value.Contains(text, StringComparison.OrdinalIgnoreCase);

    /// <summary>The nodes that get this verdict from every test. A later test sees only those that are left.</summary>
    private async Task<int[]> SurvivorsAsync(int[] nodes, IReadOnlyList<NodeTest> tests, bool verdict)
    {
        foreach (var test in tests)
        {
            var verdicts = await TestAsync(test, nodes);
            nodes = [.. nodes.Where((_, i) => verdicts[i] == verdict)];
        }

        return nodes;
    }

    private Task<IEnumerable<int>> InstancesAsync(int[] nodes, Term type) =>
        HavingAsync(nodes, Step.Named(Direction.Out, Rdf.Type.Value), target => target == type);

    private async Task<IEnumerable<int>> ContainingAsync(int[] nodes, string text)
    {
        var attributes = Step.Any(Direction.Out, Reach.Literals, Graph.Excluded);
        var byAttribute = await HavingAsync(nodes, attributes, target => Holds(target, text));
        return nodes.Where(node => Holds(Graph.Terms[node], text)).Concat(byAttribute);
    }

    private async Task<IEnumerable<int>> HavingAsync(int[] nodes, Step step, Func<Term, bool> wanted)
    {
        var links = await Graph.ExpandAsync(nodes, step);
        return nodes.Where((_, i) => links[i].Any(link => wanted(Graph.Terms[link.Node])));
    }

    private async Task<IEnumerable<int>> AskAsync(AskTest ask, int[] nodes)
    {
        var selection = new Selection(["ctx"], new Bindings("ctx", nodes), values =>
            $"{values}\n{ask.Pattern}\n"
        )
        {
            Prologue = SparqlText.Prologue(ask.Prefixes),
        };
        try
        {
            return (await Graph.SelectAsync(selection)).Select(row => row[0]);
        }
        catch (PortolanException refusal) when (refusal.UpstreamStatus == 400)
        {
            throw PortolanException.BadRequest($"An ASK test is not valid. {refusal.Message}");
        }
    }
}
