using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>Makes the result of each form of query from its solutions.</summary>
internal sealed class QueryEvaluator(IQueryData data)
{
    public Task<QueryResult> EvaluateAsync(Query query) =>
        data.Budget.EnforceAsync<QueryResult>(async () =>
        {
            var table = await new SelectEvaluator(new GroupEvaluator(data)).EvaluateAsync(query.Body);
            return query.Form switch
            {
                QueryForm.Select => new IdTable(table.Variables, table.Rows).ToResult(data.Terms),
                QueryForm.Ask => new BooleanResult(table.Count > 0),
                QueryForm.Construct => Sorted(Construct(TriplesParser.Read(query.Head!), table)),
                _ => Sorted(await DescribeAsync(Described(query.Head!, table))),
            };
        });

    private GraphResult Sorted(IEnumerable<int[]> triples) =>
        new([
            .. triples
                .Distinct(RowComparer.Instance)
                .GroupBy(triple => triple[0])
                .SelectMany(about => about.GroupBy(triple => triple[1]).SelectMany(values => values))
                .Select(triple => new Statement(
                    data.Terms[triple[0]],
                    data.Terms[triple[1]],
                    data.Terms[triple[2]]
                )),
        ]);

    private List<int[]> Construct(IReadOnlyList<TriplePattern> template, Solutions table)
    {
        List<int[]> triples = [];
        var blanks = template
            .SelectMany(triple => triple.Variables)
            .Where(name => name.StartsWith('#'))
            .Distinct()
            .ToList();
        foreach (var (subject, predicate, target, path) in template)
        {
            var (subjects, predicates, targets) = path is null
                ? (Column(subject), Column(predicate), Column(target))
                : throw PortolanException.BadRequest("A CONSTRUCT template cannot hold a path.");
            foreach (var (s, p, o) in subjects.Zip(predicates, targets))
            {
                if (s >= 0 && p >= 0 && o >= 0 && !data.Terms[s].IsLiteral && data.Terms[p].IsIri)
                {
                    triples.AddWithin([s, p, o], data.Budget);
                }
            }
        }

        return triples;

        IEnumerable<int> Column(Slot slot) =>
            slot.IsBlank
                ? table.Rows.Select(
                    (_, row) => data.Terms.Intern(Term.Blank($"pt-new{blanks.IndexOf(slot.Variable!)}-{row}"))
                )
            : slot.Variable is { } variable ? table.Column(variable)
            : Enumerable.Repeat(data.Terms.Intern(slot.Constant), table.Count);
    }

    private HashSet<int> Described(Excerpt head, Solutions table)
    {
        HashSet<int> nodes = [];
        for (var reader = head.Reader(); !reader.AtEnd; )
        {
            nodes.UnionWith(
                reader.Take("*") ? table.Rows.SelectMany(row => row)
                : reader.TakeVariable() is { } variable ? table.Column(variable)
                : [data.Terms.Intern(reader.ReadTerm())]
            );
        }

        nodes.Remove(Solutions.Unbound);
        return nodes;
    }

    /// <summary>The triples of each node, and of the blank nodes that those lead to.</summary>
    private async Task<List<int[]>> DescribeAsync(HashSet<int> seen)
    {
        List<int[]> triples = [];
        for (var frontier = seen.ToArray(); frontier.Length > 0; )
        {
            var links = await data.DescribeAsync(frontier);
            foreach (
                var (node, link) in frontier
                    .Zip(links)
                    .SelectMany(each => each.Second, (each, link) => (each.First, link))
            )
            {
                triples.AddWithin([node, link.Predicate, link.Node], data.Budget);
            }

            frontier =
            [
                .. links
                    .SelectMany(own => own, (_, link) => link.Node)
                    .Where(node => data.Terms[node].IsBlank && seen.Add(node)),
            ];
        }

        return triples;
    }
}
