using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

internal sealed class CheckOperation(MapSettings settings) : IOperation
{
    public string Name => "map/check";

    public string Summary =>
        "Whether a map is complete, route-complete, non-redundant and good for its region as the data has it now.";

    public IReadOnlyList<Parameter> Parameters => [Operands.Parameter];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var operands = await Operands.ReadAsync(arguments, graph, settings, exactly: 1);
        var map = operands.Maps[0];
        var region = await operands.MergedRegionAsync(operands.Maps);
        var verdicts = MapCheck.Of(map.Map, region, settings, graph.Budget);
        var answer = new CheckAnswer(verdicts, graph.Terms) { Nodes = map.Nodes, Edges = map.Edges };
        return operands.Annotated(answer);
    }

    private sealed class CheckAnswer(IReadOnlyList<Verdict> verdicts, TermTable terms)
        : Answer("MapCheck", terms)
    {
        public override void WriteMembers(Utf8JsonWriter json)
        {
            json.WriteStartObject("check");
            foreach (var verdict in verdicts)
            {
                json.WriteBoolean(verdict.Property, verdict.Witness is null);
            }

            json.WriteEndObject();
            json.WriteObjects("witnesses", verdicts.Where(verdict => verdict.Witness is not null), verdict =>
            {
                json.WriteString("property", verdict.Property);
                json.WriteString("source", Terms[verdict.Witness!.From].Id);
                json.WriteString("target", Terms[verdict.Witness.To].Id);
                json.WriteString("reason", verdict.Witness.Reason);
            });
        }

        protected internal override IEnumerable<Statement> Details()
        {
            foreach (var (property, witness) in verdicts)
            {
                var node = Term.Blank("pt-check-" + property);
                yield return new Statement(node, Rdf.Type, Pt.Named("Check"));
                yield return new Statement(node, Pt.Named("property"), Term.Literal(property));
                yield return new Statement(node, Pt.Named("holds"), Term.Of(witness is null));
                if (witness is not null)
                {
                    yield return new Statement(node, Pt.Named("from"), Terms[witness.From]);
                    yield return new Statement(node, Pt.Named("to"), Terms[witness.To]);
                    yield return new Statement(node, Pt.Named("reason"), Term.Literal(witness.Reason));
                }
            }
        }
    }
}
