using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Search;
using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sparql;

namespace Portolan.Proxy.Cli.Check;

/// <summary>Looks at the data. Every query has a LIMIT that lets the engine stop early.</summary>
internal sealed partial class DataProbes(GraphView store, Engine engine, Uri url)
{
    private const int LabelsPerPredicate = 20;
    private const int TriplesSampled = 10_000;

    // Where the data is, which is a named graph if the default graph has turned out empty.
    private GraphView _data = store;

    public async Task<Finding> ExamineDefaultGraphAsync()
    {
        var named = await EmptyGraph.AlternativesAsync(_data);
        var value = new JsonObject
        {
            ["empty"] = named is not null,
            ["namedGraphs"] = Finding.ListOf(named ?? []),
        };
        if (named is null)
        {
            return new Finding(Topic.DefaultGraph, Verdict.Ok, "It has data.") { Value = value };
        }

        if (named.Count == 0)
        {
            return new Finding(
                Topic.DefaultGraph,
                Verdict.Warning,
                "It is empty, and so is every named graph."
            )
            {
                Value = value,
            };
        }

        var graph = engine == Engine.Jena ? EmptyGraph.JenaUnion : named[0];
        _data = new GraphView(_data.Source, _data.Visit.With(_data.Budget, new Dataset([graph], [])));
        var examples = string.Join(", ", named.Select(iri => $"<{iri}>"));
        var choice = engine == Engine.Jena ? "all of them" : "the first";
        var text =
            $"It is empty, but there is data in named graphs such as {examples}. "
            + $"The URL below makes {choice} the default.";
        return new Finding(Topic.DefaultGraph, Verdict.Warning, text)
        {
            Value = value,
            Flags = [new("upstream", WithDefaultGraph(graph))],
        };
    }

    /// <summary>An index counts only if it finds a word of a real label, since most engines take its syntax without one.</summary>
    public async Task<Finding> FindTextIndexAsync(ExplorationSettings settings)
    {
        const string Fallback = "Search will use Portolan's catalogue, or scan the labels.";
        if (TextIndex.Of(engine, "word").Length == 0)
        {
            return new Finding(
                Topic.TextIndex,
                Verdict.Ok,
                $"Portolan knows none for this engine. {Fallback}"
            );
        }

        var words = await SampleWordsAsync(LabelScheme.Configured(settings));
        if (words.Count == 0)
        {
            return new Finding(Topic.TextIndex, Verdict.Ok, $"There is no label to try one with. {Fallback}");
        }

        foreach (var (predicate, word) in words)
        {
            foreach (var index in TextIndex.Of(engine, word))
            {
                if (await FindsAsync(index, predicate))
                {
                    var text = $"The engine's own index finds labels of <{predicate}>.";
                    return new Finding(Topic.TextIndex, Verdict.Ok, text) { Value = index.Name };
                }
            }
        }

        return new Finding(Topic.TextIndex, Verdict.Ok, $"None answers. {Fallback}");
    }

    public async Task<Finding> FindBlankNodesAsync()
    {
        var sample = new Selection(
            ["s"],
            $"SELECT ?s WHERE {{ {{ SELECT ?s ?o WHERE {{ ?s ?p ?o }} LIMIT {TriplesSampled} }} "
                + "FILTER(isBlank(?s) || isBlank(?o)) } LIMIT 1"
        );
        var areInSample = await _data.SelectAsync(sample) is not [];
        var canBeNamed = Dialect.Of(engine).SpellBlank("b") is not null;
        var seen = $"The first 10,000 triples have {(areInSample ? "some" : "none")}.";
        var cost = canBeNamed
            ? "A query can name them, so they are crossed like any other node."
            : "A query cannot name them, so a request that crosses one reads all triples with blank nodes.";
        var verdict = areInSample && !canBeNamed ? Verdict.Warning : Verdict.Ok;
        return new Finding(Topic.BlankNodes, verdict, $"{seen} {cost}")
        {
            Value = new JsonObject { ["inSample"] = areInSample, ["addressable"] = canBeNamed },
        };
    }

    // Shorter words are often stop words, and Virtuoso takes no wildcard after them.
    [GeneratedRegex(@"(?<![\w'.-])[A-Za-z]{5,}(?![\w'.-])")]
    private static partial Regex SearchableWord();

    private string WithDefaultGraph(string graph)
    {
        var separator = url.Query.Length == 0 ? '?' : '&';
        var escaped = Uri.EscapeDataString(graph).Replace("%3A", ":", StringComparison.Ordinal);
        return $"{ServeFlags.WithoutSecrets(url.AbsoluteUri)}{separator}default-graph-uri={escaped}";
    }

    /// <summary>A word from a label, for each of the first two label predicates that the data uses.</summary>
    private async Task<List<(string Predicate, string Word)>> SampleWordsAsync(LabelScheme scheme)
    {
        string[] predicates =
        [
            .. scheme.Preferred.Where(predicate => SparqlText.IsConstant(Term.Iri(predicate))),
        ];
        if (predicates.Length == 0)
        {
            return [];
        }

        var branches = predicates.Select(predicate =>
            $"{{ {{ SELECT ?l WHERE {{ {LabelScheme.Pattern(predicate)} }} LIMIT {LabelsPerPredicate} }} "
            + $"BIND({SparqlText.Quote(predicate)} AS ?predicate) }}"
        );
        var rows = await _data.SelectAsync(
            new Selection(["predicate", "l"], string.Join(" UNION ", branches))
        );
        var words =
            from row in rows
            where !row.Contains(IGraphSource.Unbound)
            let word = SearchableWord().Match(_data.Terms[row[1]].Value)
            where word.Success
            select (Predicate: _data.Terms[row[0]].Value, Word: word.Value);
        return
        [
            .. words
                .DistinctBy(sample => sample.Predicate)
                .OrderBy(sample => Array.IndexOf(predicates, sample.Predicate))
                .Take(2),
        ];
    }

    private async Task<bool> FindsAsync(TextIndex index, string predicate)
    {
        try
        {
            var anyHit = new Selection(["s"], $"SELECT ?s WHERE {{ {index.Pattern(predicate)} }} LIMIT 1");
            return await _data.SelectAsync(anyHit) is not [];
        }
        catch (PortolanException refusal) when (refusal.UpstreamStatus is 400 or 500)
        {
            return false;
        }
    }
}
