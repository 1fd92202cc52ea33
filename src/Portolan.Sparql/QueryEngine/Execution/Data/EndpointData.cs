using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Data;

/// <summary>An endpoint under a query.</summary>
/// <param name="prologue">The declarations that go before each part.</param>
/// <param name="statistics">The catalogue's counts, if it has some.</param>
internal sealed class EndpointData(
    GraphView view,
    Engine engine,
    string prologue,
    StoreStatistics? statistics
) : IQueryData
{
    private static readonly Variable Result = Variable.Anonymous("value");

    private readonly EndpointGraph _default = new(view, engine, prologue);
    private readonly Dictionary<int, IActiveGraph> _named = [];

    public TermTable Terms => view.Terms;

    public Budget Budget => view.Budget;

    public IActiveGraph DefaultGraph => _default;

    public long? CountOf(TripleMatch triple)
    {
        if (statistics is null || triple.Subject is Constant || triple.PredicateIri is not { } predicate)
        {
            return null;
        }

        if (triple.Object is not Constant target)
        {
            return statistics.Predicates.GetValueOrDefault(predicate)?.Triples;
        }

        return predicate == Rdf.Type.Value
            ? statistics.Classes.GetValueOrDefault(target.Term.Value)?.Instances
            : null;
    }

    public Task<long> ProbeAsync(EndpointPart part, int most) => _default.Parts.CountAsync(part, most);

    public async Task<IReadOnlyList<(int Name, IActiveGraph Graph)>> NamedGraphsAsync(
        int[]? candidates,
        string? requiredPredicate
    )
    {
        var names = await NamesAsync(
            candidates?.Where(name => Terms[name].IsIri).ToArray(),
            requiredPredicate
        );
        return [.. names.Where(name => Terms[name].IsIri).Select(name => (name, GraphNamed(name)))];
    }

    public async Task<Term?[]> ComputeAsync(
        Expression expression,
        IReadOnlyList<string> variables,
        IReadOnlyList<Term?[]> columns,
        int rowCount
    )
    {
        var bind = new Extend(new Join([]), [new Assignment(Result.Name, expression)]);
        var text =
            $"BIND({new SparqlWriter(new Dictionary<Exists, Operator>(), engine).Write(expression)} AS ?{SparqlWriter.NameOf(Result.Name)})";
        var part = new EndpointPart(bind, text, [Result.Name]);
        var calls = KeyGroups.OfColumns(columns, rowCount, Terms);
        var values = new Dictionary<int[], Term>(RowComparer.Instance);
        foreach (var partition in Partition.Of(calls.Keys, [.. Enumerable.Range(0, variables.Count)]))
        {
            // A function has no value where an argument has none.
            if (expression is FunctionCall && partition.Slots.Length < variables.Count)
            {
                continue;
            }

            var keys = new PartKeys(
                [.. partition.Slots.Select(slot => variables[slot])],
                partition.Rows.ConvertAll(row => row.Cells(partition.Slots))
            )
            {
                AreMatched = false,
            };
            foreach (var row in await ComputeAsync(expression, part, keys.Variables.Count > 0 ? keys : null))
            {
                if (row.Cells[0] != Row.Unbound)
                {
                    values[partition.Rows[row.Key]] = Terms[row.Cells[0]];
                }
            }
        }

        return Array.ConvertAll(calls.Numbers, number =>
            values.TryGetValue(calls.Keys[number], out var value) ? value : (Term?)null
        );
    }

    private async Task<List<PartRow>> ComputeAsync(Expression expression, EndpointPart part, PartKeys? keys)
    {
        try
        {
            return await _default.Parts.FetchAsync(part, part.InScope, keys);
        }
        catch (PartRefusedException)
            when (expression is FunctionCall { Iri: { } iri } && !SafeFilters.IsMagicPredicate(iri))
        {
            // A function that nobody knows is an error in its expression (17.6). A mistake in a vendor's own is worth reporting.
            return [];
        }
    }

    private async Task<IEnumerable<int>> NamesAsync(int[]? candidates, string? requiredPredicate)
    {
        var dataset = view.Visit.Dataset;
        if (!dataset.IsDefault)
        {
            var listed = dataset.NamedGraphs.Select(iri => Terms.InternIri(iri)).Distinct();
            return candidates is null ? listed : listed.Intersect(candidates);
        }

        if (candidates is not null && requiredPredicate is not null)
        {
            return candidates;
        }

        if (candidates is not null)
        {
            var hasTriples = await Task.WhenAll(candidates.Select(HasTriplesAsync));
            return candidates.Where((_, index) => hasTriples[index]);
        }

        var predicate = requiredPredicate is null ? "?pt_p" : SparqlWriter.Iri(requiredPredicate);
        var rows = await view.SelectAsync(
            new Selection(["pt_graph"], $"GRAPH ?pt_graph {{ ?pt_s {predicate} ?pt_o }}")
        );
        return rows.Select(row => row[0]);
    }

    private async Task<bool> HasTriplesAsync(int name)
    {
        var first =
            $"{{ SELECT ?pt_p WHERE {{ GRAPH {SparqlWriter.Iri(Terms[name].Value)} {{ ?pt_s ?pt_p ?pt_o }} }} LIMIT 1 }}";
        return (await view.SelectAsync(new Selection(["pt_p"], first))).Count > 0;
    }

    private IActiveGraph GraphNamed(int name)
    {
        if (!_named.TryGetValue(name, out var graph))
        {
            var visit = view.Visit.With(Budget, new Dataset([Terms[name].Value], []));
            graph = new EndpointGraph(new GraphView(view.Source, visit), engine, prologue);
            _named[name] = graph;
        }

        return graph;
    }
}
