using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;

namespace Portolan.Exploration.Paths;

/// <summary>
/// The <c>?weight</c> of each edge that a search fetches. Weights are decimals, so that a sum does not depend on its order
/// and paths that tie do so exactly.
/// </summary>
internal sealed class EdgeWeights
{
    /// <summary>The weight of a triple, and of an edge whose pattern has no <c>?weight</c>.</summary>
    private const decimal Default = 1;

    private const int BytesPerEdge = 64;

    private readonly Dictionary<int, Dictionary<Triple, decimal>> _byPattern = [];
    private readonly GraphView _graph;

    public EdgeWeights(RegionWalker walker, PathRule rule)
    {
        _graph = walker.Graph;
        foreach (var pattern in rule.Patterns.Where(pattern => pattern.HasWeight))
        {
            var weights = new Dictionary<Triple, decimal>();
            _byPattern[pattern.Number] = weights;
            var links = walker.Steps.LinksOf(pattern);
            links.Estimates.ReadsWeights = true;
            links.Watch([EdgePattern.Weight], (edge, cells) => Note(weights, edge, cells[0]));
        }
    }

    /// <summary>Of several weights that a pattern gives one edge, the least.</summary>
    public decimal Of(int origin, Arc arc) =>
        _byPattern.TryGetValue(arc.Pattern, out var weights) ? weights[arc.From(origin)] : Default;

    private void Note(Dictionary<Triple, decimal> weights, Triple edge, int cell)
    {
        var weight = Read(edge, cell);
        if (weights.TryAdd(edge, weight))
        {
            _graph.Budget.Hold(BytesPerEdge);
        }
        else if (weight < weights[edge])
        {
            weights[edge] = weight;
        }
    }

    private decimal Read(Triple edge, int cell)
    {
        if (cell == IGraphSource.Unbound)
        {
            throw Refusal(edge, "has no ?weight, and mode=cheapest needs a number");
        }

        var term = _graph.Terms[cell];
        if (WeightSpread.Parse(term) is { } weight && weight is >= 0 and <= EdgePattern.MaxWeight)
        {
            return weight;
        }

        if (Number.Of(term) is not { IsNaN: false })
        {
            throw Refusal(edge, $"has the weight {term}, which is not a number");
        }

        var fault = term.Value.StartsWith('-') ? "negative" : "more than 1e20";
        throw Refusal(edge, $"has the weight {term.Value}, which is {fault}");
    }

    private PortolanException Refusal(Triple edge, string fault) =>
        PortolanException.BadRequest(
            $"The edge from {_graph.Terms[edge.Subject]} to {_graph.Terms[edge.Target]} {fault}."
        );
}
