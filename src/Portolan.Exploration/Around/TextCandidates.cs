using Portolan.Exploration.Labels;
using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql;

namespace Portolan.Exploration.Around;

/// <summary>Nodes whose text holds a term, those with the most terms first.</summary>
/// <param name="IsAll">Whether the texts that were searched have no others.</param>
internal sealed record Candidates(int[] Nodes, bool IsAll);

/// <summary>Finds the nodes of the whole store whose text holds a term, wherever they lie.</summary>
internal sealed class TextCandidates(GraphView graph, SearchTerms terms, int most)
{
    // Where each text is used this often, the texts are filtered before their triples are looked up.
    private const int ManyUses = 20;
    private const int MostNamedPredicates = 50;

    private readonly string[][] _starts = terms.WordStarts();

    /// <returns>Null if the source can only be queried.</returns>
    public Candidates? InMemory()
    {
        if (graph.Source.Scan(graph.Visit, Step.Any(Direction.Out, Reach.Literals)) is not { } attributes)
        {
            return null;
        }

        var texts = attributes.Where(attribute => MayHoldTerm(attribute.Target.Value));
        return Best(texts.Select(attribute => (attribute.Subject, attribute.Target)), isAll: true);
    }

    /// <returns>Null if the index is damaged.</returns>
    public Candidates? InIndex(ILabelIndex index)
    {
        var typed = terms.All.Where(term => !term.Ignored).Select(term => term.Text).ToList();
        var stemmed = _starts.Select(words => string.Join(' ', words)).ToList();
        var texts = new List<(Term, Term)>();
        var isAll = index.IsWhole;
        foreach (var text in typed.Prepend(string.Join(' ', typed)).Union(stemmed))
        {
            var query = new LabelQuery(text, most) { Loosest = LabelFit.Prefixes };
            if (index.Search(query, graph.Budget.Token) is not { } hits)
            {
                return null;
            }

            texts.AddRange(hits.Where(hit => hit.Predicate is not null).Select(hit => (hit.Node, hit.Label)));
            if (hits.Count >= most)
            {
                isAll = false;
                break;
            }
        }

        return Best(texts, isAll);
    }

    /// <summary>Scans the texts of these predicates at the endpoint.</summary>
    public Task<Candidates?> AmongAsync(IEnumerable<string> predicates) =>
        ScanAsync(predicates.Select(iri => $"{{ {LabelScheme.Pattern(iri)} {Filter()} }}"));

    /// <summary>Scans the texts of all predicates but those that were searched already.</summary>
    public Task<Candidates?> ElsewhereAsync(IReadOnlyList<string> searched, StoreStatistics? statistics)
    {
        var others = statistics
            ?.Predicates.Where(pair => pair.Value.Literals > 0 && !searched.Contains(pair.Key))
            .ToList();
        if (statistics is { ListsEverything: true, Sampled: false } && others!.Count <= MostNamedPredicates)
        {
            return ScanAsync(others.Select(pair => Branch(pair.Key, pair.Value)));
        }

        return ScanAsync([$"?s ?p ?l {Filter()}"]);
    }

    private string Branch(string predicate, PredicateCounts counts)
    {
        var triple = LabelScheme.Pattern(predicate);
        if (counts.Triples < ManyUses * counts.Objects)
        {
            return $"{{ {triple} {Filter()} }}";
        }

        var texts = $"SELECT DISTINCT ?l WHERE {{ {triple} }} LIMIT {int.MaxValue}";
        return $"{{ {{ SELECT ?l WHERE {{ {{ {texts} }} {Filter()} }} LIMIT {int.MaxValue} }} {triple} }}";
    }

    private string Filter()
    {
        var longestWords = _starts.Select(words => Accents.Pattern(words.MaxBy(word => word.Length)!));
        return $"FILTER(isLiteral(?l) && REGEX(LCASE(STR(?l)), {SparqlText.Quote(string.Join('|', longestWords))}))";
    }

    /// <returns>Null if the endpoint cannot do it in time.</returns>
    private async Task<Candidates?> ScanAsync(IEnumerable<string> branches)
    {
        var pattern = string.Join(" UNION ", branches);
        if (pattern.Length == 0)
        {
            return new Candidates([], IsAll: true);
        }

        var selection = new Selection(
            ["s", "l"],
            $"SELECT DISTINCT ?s ?l WHERE {{ {pattern} }} LIMIT {most}"
        );
        if (await graph.TryAsync(share: 0.4, hurried => hurried.SelectAsync(selection)) is not { } rows)
        {
            return null;
        }

        return Best(rows.Select(row => (graph.Terms[row[0]], graph.Terms[row[1]])), isAll: rows.Count < most);
    }

    private bool MayHoldTerm(string text)
    {
        graph.Budget.Token.ThrowIfCancellationRequested();
        var plain = Accents.Fold(text);
        return Array.Exists(_starts, words => plain.Contains(words[0], StringComparison.OrdinalIgnoreCase));
    }

    private Candidates Best(IEnumerable<(Term Node, Term Text)> texts, bool isAll)
    {
        var nodes = texts
            .SelectMany(text => terms.In(text.Text), (text, term) => (text.Node, Term: term))
            .Distinct()
            .CountBy(held => held.Node)
            .OrderByDescending(node => node.Value)
            .ThenBy(node => node.Key.Id, StringComparer.Ordinal)
            .Select(node => graph.Terms.Intern(node.Key));
        return new Candidates([.. nodes.Where(node => !graph.Excludes(node))], isAll);
    }
}
