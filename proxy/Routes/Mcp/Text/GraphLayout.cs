using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>Any answer that is a graph. The edges that share a predicate and an end share a line.</summary>
internal class GraphLayout(Answer answer) : AnswerLayout(answer)
{
    // The results are what was asked for, so they outlast the edges when room is short.
    private const int ResultsKept = 200;

    private List<EdgeGroup> Groups => field ??= Group();

    private List<int> Results =>
        field ??= IsPlainNeighbourhood ? [] : [.. Answer.Nodes.Where(Answer.Results.Contains)];

    /// <summary>Every node of one is a result, so a list of those would only repeat the edges.</summary>
    private bool IsPlainNeighbourhood => Answer.Type == "Around" && !Json.TryGetProperty("terms", out _);

    private List<int> Unconnected =>
        field ??= [
            .. Answer
                .Nodes.Except(Answer.Edges.SelectMany(edge => new[] { edge.Subject, edge.Target }))
                .Except(Results),
        ];

    private List<KeyValuePair<int, int>> EdgesByPredicate =>
        field ??= [.. Answer.Edges.CountBy(edge => edge.Predicate).OrderByDescending(pair => pair.Value)];

    protected override IEnumerable<string> Findings(Speller speller) =>
        Totals(speller)
            .Concat(Json.LinesExcept(speller, "formatVersion", "specifications"))
            .Concat(
                speller.List(
                    $"Results ({Speller.Number(Results.Count)}):",
                    Results,
                    node => Described(node, speller),
                    keep: ResultsKept
                )
            )
            .Concat(Edges(speller))
            .Concat(speller.List("Without edges:", Unconnected, node => Described(node, speller)));

    protected IEnumerable<string> Edges(Speller speller) => Groups.SelectMany(group => Lines(group, speller));

    private IEnumerable<string> Totals(Speller speller)
    {
        string[] totals =
        [
            $"{Speller.Counted(Answer.Nodes.Count, "node")}, {Speller.Counted(Answer.Edges.Count, "edge")}.",
        ];
        if (!speller.ShortensLists)
        {
            return totals;
        }

        var counts = speller.List(
            "Edges by predicate:",
            EdgesByPredicate,
            pair => $"{speller.Predicate(Answer.Terms[pair.Key])} {Speller.Number(pair.Value)}",
            keep: 25
        );
        return totals.Concat(counts);
    }

    private string Described(int node, Speller speller) =>
        speller.Node(Answer.Terms[node]) + MembersOf(node).BracedExcept(speller);

    private IEnumerable<string> Lines(EdgeGroup group, Speller speller)
    {
        var predicate = Answer.Terms[group.Predicate];
        var arrow = predicate == Pt.Reaches ? "->" : Arrow(speller.Predicate(predicate), group.Direction);
        return speller.List($"{speller.Node(Answer.Terms[group.Node])} {arrow}", group.Edges, edge =>
        {
            var farEnd = group.Direction == Direction.Out ? edge.Target : edge.Subject;
            var details = Members.Of(json => Answer.WriteEdgeMembers(json, edge)).BracedExcept(speller);
            return speller.Node(Answer.Terms[farEnd]) + details;
        });
    }

    /// <summary>Lists each edge at the end where it has more company. The seeds' groups come first, and then the largest.</summary>
    private List<EdgeGroup> Group()
    {
        var outgoing = Answer.Edges.CountBy(edge => (edge.Subject, edge.Predicate)).ToDictionary();
        var incoming = Answer.Edges.CountBy(edge => (edge.Target, edge.Predicate)).ToDictionary();
        return
        [
            .. Answer
                .Edges.GroupBy(edge =>
                    IsListedAtTarget(edge)
                        ? (edge.Target, edge.Predicate, Direction.In)
                        : (edge.Subject, edge.Predicate, Direction.Out)
                )
                .Select(group => new EdgeGroup(
                    group.Key.Item1,
                    group.Key.Predicate,
                    group.Key.Item3,
                    [.. group]
                ))
                .OrderByDescending(group => Answer.Seeds.Contains(group.Node))
                .ThenByDescending(group => group.Edges.Count),
        ];

        bool IsListedAtTarget(Triple edge)
        {
            var readsForwards =
                Answer.Seeds.Contains(edge.Subject) || Answer.Terms[edge.Predicate] == Pt.Reaches;
            return !readsForwards
                && incoming[(edge.Target, edge.Predicate)] > outgoing[(edge.Subject, edge.Predicate)];
        }
    }

    private sealed record EdgeGroup(int Node, int Predicate, Direction Direction, List<Triple> Edges);
}
