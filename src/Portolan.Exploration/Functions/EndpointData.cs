using Portolan.Graphs;
using Portolan.Sparql.Evaluation;
using Portolan.Sparql.Syntax;

namespace Portolan.Exploration.Functions;

/// <summary>An endpoint under a query. It takes every part that calls nothing of Portolan's.</summary>
internal sealed class EndpointData(EndpointShare share, Engine engine, IQueryExtensions extensions)
    : IQueryData
{
    private const int VirtuosoSorts = 10_000;

    public TermTable Terms => share.Graph.Terms;

    public Budget Budget => share.Graph.Budget;

    public IQueryExtensions Extensions => extensions;

    // Linked Data takes no query. It is given triple patterns all the same, so that it can say so.
    public bool Takes(Pattern element) =>
        element is TriplesBlock
        || (element is not ValuesPattern && element.Source.IsPlain && engine != Engine.LinkedData);

    public bool Takes(Constraint filter) => filter.Source.IsPlain;

    public Task<Solutions> JoinAsync(
        Solutions table,
        IReadOnlyList<Pattern> elements,
        IReadOnlyList<Constraint> filters
    ) =>
        share.JoinAsync(
            table,
            [.. elements.SelectMany(element => element.InScope).Distinct()],
            string.Concat(
                elements
                    .Select(element => $"{element.Source.Text} .\n")
                    .Concat(filters.Select(filter => $"FILTER {filter.Source.Text}\n"))
            ),
            elements.Any(MayRepeat)
        );

    public Task<Solutions>? Reduce(SelectBody body)
    {
        if (!IsPlain(body) || !body.IsGrouped)
        {
            return IsPlain(body) && Needed(body) is var needed
                ? share.JoinAsync(Solutions.Unit, needed, body.Where.Source.Text, Counts(body, needed))
                : null;
        }

        return
            body.GroupBy.All(key => key is { Variable: not null, Source.IsPlain: true })
            && body.Aggregates.All(aggregate => aggregate.Source.IsPlain)
            ? GroupAsync(body)
            : null;
    }

    public Task<Solutions>? Page(SelectBody body)
    {
        var (needed, sorted) = (Needed(body), body.OrderBy.SelectMany(key => key.Source.Variables).ToList());
        var computed = (body.Projections ?? [])
            .Where(projection => projection.Value is not null)
            .Select(projection => projection.Variable)
            .ToList();
        if (
            !IsPlain(body)
            || body.IsGrouped
            || body.Having.Count > 0
            || body.Limit is not (> 0 and var limit)
            || needed.Length == 0
            || !body.OrderBy.All(key => key.Source.IsPlain)
            || sorted.Intersect(computed).Any()
            || (body.Distinct && (computed.Count > 0 || sorted.Except(body.Columns).Any()))
            || (engine == Engine.Virtuoso && body.OrderBy.Count > 0 && body.Offset + limit > VirtuosoSorts)
        )
        {
            return null;
        }

        // Rows that tie must fall the same way in each of the requests that read them.
        var order =
            body.OrderBy.Count == 0
                ? ""
                : $"ORDER BY {string.Join(' ', body.OrderBy.Select(key => key.Source.Text))} "
                    + $"{EndpointShare.List(needed.Except(sorted))}";
        var select =
            $"SELECT {(body.Distinct ? "DISTINCT " : "")}{EndpointShare.List(needed)} WHERE {body.Where.Source.Text}";
        return share.JoinAsync(
            Solutions.Unit,
            needed,
            $"{{ {select} {order} LIMIT {limit} OFFSET {body.Offset} }}",
            Counts(body, needed)
        );
    }

    public IEnumerable<(int Name, IQueryData Data)> NamedGraphs() =>
        throw PortolanException.BadRequest(
            "A GRAPH block cannot hold Portolan's functions, or VALUES too long for one request. Put them beside it."
        );

    public Task<Link[][]> DescribeAsync(int[] nodes) =>
        share.Graph.ExpandAsync(nodes, Step.Any(Direction.Out, Reach.All));

    private static bool MayRepeat(Pattern pattern) =>
        pattern switch
        {
            TriplesBlock block => block.MayRepeat,
            GroupGraph group => group.Elements.Any(MayRepeat),
            OptionalPattern optional => MayRepeat(optional.Inner),
            GraphPattern graph => MayRepeat(graph.Inner),
            SubSelect select => !select.Body.Distinct,
            _ => pattern is not (BindPattern or MinusPattern),
        };

    /// <summary>The variables of the WHERE clause that anything after it uses.</summary>
    private static string[] Needed(SelectBody body) =>
        [
            .. body.Projections is null
                ? body.Where.InScope
                : body.Where.InScope.Intersect(
                    body.Projections.Select(each => each.Source)
                        .Concat(body.OrderBy.Select(key => key.Source))
                        .Concat(body.Having.Select(test => test.Source))
                        .SelectMany(source => source.Variables)
                ),
        ];

    private static bool Counts(SelectBody body, string[] needed) =>
        !body.Distinct && (MayRepeat(body.Where) || body.Where.InScope.Except(needed).Any());

    private bool IsPlain(SelectBody body) =>
        body.Where.Source.IsPlain && body.Values is null && engine != Engine.LinkedData;

    private async Task<Solutions> GroupAsync(SelectBody body)
    {
        string[] keys = [.. body.GroupBy.Select(key => key.Variable!)];
        var aggregates = body
            .Aggregates.Select(
                (aggregate, index) => (aggregate.Column, aggregate.Source.Text, Name: $"pt_value{index}")
            )
            .ToList();
        var select =
            $"SELECT {EndpointShare.List(keys)} {string.Join(' ', aggregates.Select(each => $"({each.Text} AS ?{each.Name})"))}";
        var grouping =
            keys.Length == 0
                ? ""
                : $"GROUP BY {string.Join(' ', body.GroupBy.Select(key => key.Source.Text))}";
        string[] columns = [.. keys, .. aggregates.Select(each => each.Name)];
        var groups = await share.JoinAsync(
            Solutions.Unit,
            columns,
            $"{{ {select} WHERE {body.Where.Source.Text} {grouping} }}",
            mayRepeat: false
        );
        return new Solutions(
            [.. keys, .. aggregates.Select(each => each.Column)],
            groups.Project(columns).Rows
        );
    }
}
