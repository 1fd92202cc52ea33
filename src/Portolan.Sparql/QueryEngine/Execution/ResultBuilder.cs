using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Makes the result of each form of query from its solutions (SPARQL 1.1, section 16).</summary>
internal sealed class ResultBuilder(Executor executor)
{
    private readonly Query _query = executor.Plan.Algebra.Syntax;
    private readonly IReadOnlyList<string> _columns = executor.Plan.Root.InScope;

    private TermTable Terms => executor.Terms;

    public async Task<QueryResult> BuildAsync()
    {
        var rows = await executor.CollectAsync(
            executor.Plan.Root,
            [executor.Slots.NewRow()],
            new Scope(executor.Data)
        );
        return _query.Form switch
        {
            QueryForm.Select => Table(rows),
            QueryForm.Ask => new BooleanResult(rows.Count > 0),
            QueryForm.Construct => Graph(Construct(rows)),
            _ => Graph(await DescribeAsync(Described(rows))),
        };
    }

    private TableResult Table(List<int[]> rows)
    {
        var slots = executor.Slots.Of(_columns);
        return new TableResult(_columns, rows.ConvertAll(TermsOf));

        Term?[] TermsOf(int[] row)
        {
            var cells = new Term?[slots.Length];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = executor.TermOf(row[slots[column]]);
            }

            return cells;
        }
    }

    /// <summary>The distinct triples, gathered by subject and predicate so that Turtle can abbreviate them.</summary>
    private GraphResult Graph(List<Triple> triples) =>
        new([
            .. triples
                .Distinct()
                .GroupBy(triple => triple.Subject)
                .SelectMany(about => about.GroupBy(triple => triple.Predicate).SelectMany(values => values))
                .Select(triple => new Statement(
                    Terms[triple.Subject],
                    Terms[triple.Predicate],
                    Terms[triple.Target]
                )),
        ]);

    private List<Triple> Construct(List<int[]> rows)
    {
        var template = _query
            .Template.Select(triple => new[] { triple.Subject, triple.Predicate, triple.Object })
            .ToList();
        var blankNodes = executor.Slots.Of(
            template
                .SelectMany(nodes => nodes)
                .SelectMany(node => node.Variables)
                .Where(Variable.IsAnonymous)
                .Distinct()
        );
        var positions = template.ConvertAll(nodes =>
            Array.ConvertAll(nodes, node => executor.Slots.PositionOf(node, Terms))
        );
        var projected = executor.Slots.Of(_columns);
        var counter = executor.NewCounter();
        List<Triple> triples = [];
        foreach (var (number, solution) in rows.Index())
        {
            var row = solution.Keeping(projected);
            foreach (var slot in blankNodes)
            {
                row[slot] = Terms.Intern(Term.Blank($"pt-new{slot}-{number}"));
            }

            foreach (var places in positions)
            {
                var triple = new Triple(places[0].In(row), places[1].In(row), places[2].In(row));
                if (IsWellFormed(triple))
                {
                    counter.Count(row);
                    triples.Add(triple);
                }
            }
        }

        return triples;
    }

    private bool IsWellFormed(Triple triple) =>
        executor.TermOf(triple.Subject) is { IsLiteral: false }
        && executor.TermOf(triple.Predicate) is { IsIri: true }
        && triple.Target != Row.Unbound;

    private HashSet<int> Described(List<int[]> rows)
    {
        var listed =
            _query.Described.Count > 0 ? _query.Described : [.. _columns.Select(name => new Variable(name))];
        HashSet<int> nodes = [];
        foreach (var node in listed)
        {
            var position = executor.Slots.PositionOf(node, Terms);
            nodes.UnionWith(
                node is Constant constant ? [Terms.Intern(constant.Term)] : rows.Select(position.In)
            );
        }

        nodes.Remove(Row.Unbound);
        return nodes;
    }

    /// <summary>The triples of each node, and of the blank nodes that those lead to.</summary>
    private async Task<List<Triple>> DescribeAsync(HashSet<int> seen)
    {
        List<Triple> triples = [];
        var frontier = seen.ToArray();
        while (frontier.Length > 0)
        {
            var links = await executor.Data.DefaultGraph.ExpandAsync(
                frontier,
                Step.Any(Direction.Out, Reach.All)
            );
            triples.AddRange(
                frontier
                    .Zip(links)
                    .SelectMany(node => node.Second, (node, link) => link.From(node.First, Direction.Out))
            );
            RowCounter.RequireWithinLimit(triples.Count, executor.Budget);
            frontier =
            [
                .. links
                    .SelectMany(own => own, (_, link) => link.Node)
                    .Where(node => Terms[node].IsBlank && seen.Add(node)),
            ];
        }

        return triples;
    }
}
