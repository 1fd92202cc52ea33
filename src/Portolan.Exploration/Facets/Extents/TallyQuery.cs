using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>Has the endpoint count the instances of a query by the classes and properties at the end of a chain.</summary>
internal sealed class TallyQuery
{
    // Virtuoso refuses a VALUES block of more than about 4,000 terms.
    private const int MaxPairsPerQuery = 1500;
    private const string CountVariable = "n";
    private const int ClassDimension = 0;
    private const int OutgoingDimension = 1;
    private const int IncomingDimension = 2;

    private readonly FacetScope _scope;
    private readonly ChainPattern _chain;
    private readonly Dimension[] _dimensions;

    public TallyQuery(FacetScope scope, NormalForm form, IReadOnlyList<ComplexProperty> chain)
    {
        _scope = scope;
        _chain = new ChainPattern(scope, form, chain);
        var end = "?" + _chain.End;
        var typeVerb = scope.Excludes(Rdf.Type) ? TripleWriter.Nothing : "a";
        var isVisible = _chain.Triples.NotExcluded("value");
        _dimensions =
        [
            new("class", scope.Hierarchy.Classes, key => $"{end} {typeVerb} {key} ."),
            new("out", scope.Hierarchy.Properties, key => $"{end} {key} ?value .{isVisible}"),
            new("in", scope.Hierarchy.Properties, key => $"?value {key} {end} .{isVisible}"),
        ];
    }

    /// <param name="probes">Further queries, whose instances are counted in the same request.</param>
    public async Task<Tally> RunAsync(IReadOnlyList<NormalForm> probes)
    {
        ChainPattern[] totalled = [_chain, .. probes.Select(probe => new ChainPattern(_scope, probe, []))];
        var totalVariables = totalled.Select((_, number) => $"total{number}").ToArray();
        var totalQueries = totalled.Zip(totalVariables, (pattern, variable) =>
            $"SELECT ({ChainPattern.CountOfInstances} AS ?{variable}) WHERE {{ {pattern.Where()} }}"
        );
        var directQueries = _dimensions.Select(dimension =>
            Grouped(dimension, dimension.Triple("?" + dimension.Variable))
        );

        string[] queries = [.. directQueries, .. totalQueries];

        // Jena gives each request one thread, and takes the branches of a union in turn.
        var requests = _scope.Engine == Engine.Jena ? SplitInTwo(queries) : [queries];
        var replies = await Task.WhenAll(requests.Select(request => CountAsync(request, totalVariables)));
        int[][] rows = [.. replies.SelectMany(reply => reply)];
        await RollUpAsync();

        var totals = totalVariables.Select((_, number) => TotalIn(rows, number)).ToArray();
        return new Tally(
            totals[0],
            _dimensions[ClassDimension].Counts,
            _dimensions[OutgoingDimension].Counts,
            _dimensions[IncomingDimension].Counts,
            totals[1..]
        );
    }

    /// <summary>Counting by outgoing property is about half of the work.</summary>
    private static string[][] SplitInTwo(string[] queries)
    {
        var outgoing = queries[OutgoingDimension];
        return
        [
            [outgoing],
            Array.FindAll(queries, query => query != outgoing),
        ];
    }

    private static bool IsConstant(string iri) => TermMatch.SurvivesParsing(Term.Iri(iri));

    /// <summary>Packs whole groups into batches, since the pairs of one broader term must be counted together.</summary>
    private static IEnumerable<List<Group>> InBatches(IEnumerable<Group> groups)
    {
        var batch = new List<Group>();
        var pairs = 0;
        foreach (var group in groups)
        {
            if (batch.Count > 0 && pairs + group.Narrower.Length > MaxPairsPerQuery)
            {
                yield return batch;
                batch = [];
                pairs = 0;
            }

            batch.Add(group);
            pairs += group.Narrower.Length;
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    /// <summary>Adds the counts of superclasses and superproperties.</summary>
    /// <remarks>An instance of two subclasses counts once for their superclass, so there the endpoint counts again.</remarks>
    private async Task RollUpAsync()
    {
        var overlapping = new List<Group>();
        foreach (var dimension in _dimensions)
        {
            var direct = dimension.Counts.ToDictionary();
            foreach (var (broader, narrower) in dimension.Taxonomy.GroupUnderBroader(direct.Keys))
            {
                if (narrower is [var only])
                {
                    dimension.Counts[broader] = direct[only];
                }
                else
                {
                    overlapping.Add(new Group(dimension, broader, narrower));
                }
            }
        }

        var fitsValuesBlock = overlapping.ToLookup(group =>
            IsConstant(group.Broader) && group.Narrower.All(IsConstant)
        );
        foreach (var batch in InBatches(fitsValuesBlock[true]))
        {
            await CountAsync([.. batch.GroupBy(group => group.Dimension).Select(GroupedByBroader)], []);
        }

        foreach (var group in fitsValuesBlock[false])
        {
            await CountAloneAsync(group);
        }
    }

    private async Task CountAloneAsync(Group group)
    {
        var (dimension, broader, narrower) = group;
        var key = _chain.Triples.MatchAny(narrower);
        var pattern = _chain.Where($"{dimension.Triple(key.Text)} {key.Clause}");
        var query = $"SELECT ({ChainPattern.CountOfInstances} AS ?total) WHERE {{ {pattern} }}";
        dimension.Counts[broader] = TotalIn(await CountAsync([query], ["total"]), 0);
    }

    private string GroupedByBroader(IGrouping<Dimension, Group> groups)
    {
        var dimension = groups.Key;
        var pairs =
            from each in groups
            from narrower in each.Narrower
            select $"({SparqlText.Iri(narrower)} {SparqlText.Iri(each.Broader)})";
        var values = $"VALUES (?narrow ?{dimension.Variable}) {{ {string.Join(' ', pairs)} }}";
        return Grouped(dimension, $"{dimension.Triple("?narrow")} {values}");
    }

    private string Grouped(Dimension dimension, string pattern) =>
        $"SELECT ?{dimension.Variable} ({ChainPattern.CountOfInstances} AS ?{CountVariable}) "
        + $"WHERE {{ {_chain.Where(pattern)} }} GROUP BY ?{dimension.Variable}";

    /// <summary>Sends the union of the queries, and keeps the counts that it gives for each dimension.</summary>
    /// <returns>Rows of a column for each dimension, the count, and the totals.</returns>
    private async Task<IReadOnlyList<int[]>> CountAsync(string[] queries, string[] totalVariables)
    {
        string[] variables =
        [
            .. _dimensions.Select(dimension => dimension.Variable),
            CountVariable,
            .. totalVariables,
        ];
        var rows = await _scope.SelectAsync(
            variables,
            string.Join("\nUNION ", queries.Select(query => $"{{ {query} }}"))
        );
        foreach (var (column, dimension) in _dimensions.Index())
        {
            foreach (var row in rows.Where(row => row[column] != IGraphSource.Unbound))
            {
                var key = _scope.Terms[row[column]];
                if (key.IsIri && !_scope.Excludes(key))
                {
                    dimension.Counts[key.Value] = _scope.Terms.NumberAt(row[_dimensions.Length]);
                }
            }
        }

        return rows;
    }

    private long TotalIn(IReadOnlyList<int[]> rows, int number)
    {
        var column = _dimensions.Length + 1 + number;
        return rows.Select(row => _scope.Terms.NumberAt(row[column])).DefaultIfEmpty().Max();
    }

    /// <summary>What the instances are counted by: classes, outgoing properties or incoming ones.</summary>
    /// <param name="Triple">The pattern at the end of the chain, given what stands for the class or property.</param>
    private sealed record Dimension(string Variable, Taxonomy Taxonomy, Func<string, string> Triple)
    {
        public Dictionary<string, long> Counts { get; } = [];
    }

    /// <summary>A class or property, and those at or below it that the instances have.</summary>
    private sealed record Group(Dimension Dimension, string Broader, string[] Narrower);
}
