using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

internal sealed class CompareOperation(MapSettings settings) : IOperation
{
    public string Name => "map/compare";

    public string Summary =>
        "Whether the first of two maps is below or above the second, and the edges that the second gains and loses.";

    public IReadOnlyList<Parameter> Parameters => [Operands.Parameter];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var operands = await Operands.ReadAsync(arguments, graph, settings, exactly: 2);
        return operands.Annotated(new Comparison(operands.Maps[0], operands.Maps[1]));
    }

    /// <summary>Both maps as one graph, and what tells them apart.</summary>
    private sealed class Comparison : Answer
    {
        private readonly string _order;
        private readonly (string Name, int[] Nodes, Triple[] Edges)[] _changes;

        public Comparison(MapAnswer first, MapAnswer second)
            : base("MapComparison", first.Terms)
        {
            Nodes = Terms.Sort(first.Nodes.Concat(second.Nodes));
            Edges = SortEdges(first.Edges.Concat(second.Edges), Terms);
            _changes = [Change("gained", second, first), Change("lost", first, second)];

            // Theorem 3.11 orders good maps by their nodes.
            _order = (_changes[0].Nodes, _changes[1].Nodes) switch
            {
                ([], []) => "equal",
                (_, []) => "less",
                ([], _) => "greater",
                _ => "incomparable",
            };

            static (string, int[], Triple[]) Change(string name, MapAnswer has, MapAnswer lacks) =>
                (name, [.. has.Nodes.Except(lacks.Nodes)], [.. has.Edges.Except(lacks.Edges)]);
        }

        public override void WriteMembers(Utf8JsonWriter json)
        {
            json.WriteString("order", _order);
            foreach (var (name, nodes, edges) in _changes)
            {
                json.WriteObjects(name, edges, edge =>
                {
                    json.WriteString("source", Terms[edge.Subject].Id);
                    json.WriteString("target", Terms[edge.Target].Id);
                });
                json.WriteIds(name + "Nodes", nodes, Terms);
            }
        }

        protected internal override IEnumerable<Statement> Description(Term answer) =>
            [
                new(answer, Pt.Named("order"), Term.Literal(_order)),
                .. _changes.SelectMany(
                    change => change.Nodes,
                    (change, node) => new Statement(answer, Pt.Named(change.Name + "Node"), Terms[node])
                ),
                .. _changes.SelectMany(change =>
                    MapAnswer.DescribeEdges(answer, Pt.Named(change.Name), change.Edges, Terms)
                ),
            ];
    }
}
