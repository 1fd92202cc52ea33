using System.Globalization;
using System.Text.Json;
using Portolan.Exploration.Federation;
using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Operations;

/// <summary>
/// What an operation found: a graph, with marks on its nodes. An operation that has more to say derives from this class
/// and adds to the JSON and the RDF.
/// </summary>
/// <param name="type">The local name of its class in Portolan's vocabulary, such as <c>Region</c>.</param>
public class Answer(string type, TermTable terms)
{
    /// <summary>Changes only when a saved answer would be read differently.</summary>
    public const int FormatVersion = 1;

    private string? _note;

    public string Type { get; } = type;

    public TermTable Terms { get; } = terms;

    /// <summary>
    /// Every node, those of the edges included, in the order to write them: best first, or by <see cref="TermTable.Sort"/>.
    /// </summary>
    public IReadOnlyList<int> Nodes { get; init; } = [];

    /// <summary>Distinct triples in the order to write them, usually that of <see cref="SortEdges"/>.</summary>
    public IReadOnlyList<Triple> Edges { get; init; } = [];

    public IReadOnlySet<int> Seeds { get; init; } = new HashSet<int>();

    public IReadOnlySet<int> Results { get; init; } = new HashSet<int>();

    public IReadOnlyDictionary<int, double> Scores { get; init; } = new Dictionary<int, double>();

    public Dictionary<int, Term> Labels { get; } = [];

    /// <summary>A sentence for the user, such as why a whole answer is empty.</summary>
    public string? Note
    {
        get => _note;
        init => _note = value;
    }

    /// <summary>When the catalogue was built, if the answer rests on it.</summary>
    internal DateTimeOffset? AsOf { get; set; }

    internal string? AsOfText =>
        AsOf?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    /// <summary>Whether it rests on a sample of the data, so that its counts are estimates.</summary>
    internal bool Sampled { get; set; }

    /// <summary>The predicates that were found to give the data's names, where it lacks the well-known ones.</summary>
    internal IReadOnlyList<string> OwnLabelPredicates { get; set; } = [];

    /// <summary>Whether labels are added even without <c>labels=true</c>.</summary>
    public bool AlwaysLabelled { get; init; }

    /// <summary>The request that was answered. Set by <see cref="OperationCatalog.RunAsync"/>.</summary>
    public Arguments? Arguments { get; internal set; }

    /// <summary>What the answer cost, and whether it is whole. Set by <see cref="OperationCatalog.RunAsync"/>.</summary>
    public Budget? Budget { get; internal set; }

    public bool Complete => Budget?.Complete ?? true;

    /// <summary>Whether its JSON has <c>nodes</c> and <c>edges</c>, or only the members that it writes itself.</summary>
    public virtual bool ListsGraph => true;

    /// <summary>Null unless the request named a source or merged nodes. Set by <see cref="OperationCatalog.RunAsync"/>.</summary>
    internal Provenance? Provenance { get; set; }

    /// <summary>The names of the sources that an edge came from, sorted. Empty if the request named no source.</summary>
    public IReadOnlyList<string> SourcesOf(Triple edge) => Provenance?.SourcesOf(edge) ?? [];

    public string? LabelOf(int node) => Labels.TryGetValue(node, out var label) ? label.Value : null;

    /// <summary>
    /// The distinct triples by subject, predicate and object, each in the order of <see cref="TermTable.Compare"/>.
    /// </summary>
    public static Triple[] SortEdges(IEnumerable<Triple> edges, TermTable terms)
    {
        Triple[] all = [.. edges];
        return EdgeOrder.Sort(
            all,
            terms.Sort(all.Select(edge => edge.Subject).Concat(all.Select(edge => edge.Target))),
            terms
        );
    }

    /// <summary>Adds members to the JSON answer, after <c>nodes</c> and <c>edges</c>.</summary>
    public virtual void WriteMembers(Utf8JsonWriter json) { }

    /// <summary>Adds members to a node's JSON object.</summary>
    public virtual void WriteNodeMembers(Utf8JsonWriter json, int node) { }

    /// <summary>Adds members to an edge's JSON object.</summary>
    public virtual void WriteEdgeMembers(Utf8JsonWriter json, Triple edge) { }

    /// <summary>
    /// The answer as RDF: its edges, labels, scores and details, and with <paramref name="meta"/> its description.
    /// </summary>
    public IEnumerable<Statement> Statements(bool meta = true) => AnswerStatements.Of(this, meta);

    /// <summary>The triples of the answer itself. An answer that is a set of graphs puts them in those.</summary>
    /// <remarks>An edge of a map can start at a literal, and a triple cannot.</remarks>
    protected internal virtual IEnumerable<Statement> Content()
    {
        // In a tight loop, terms that lie all over memory are fetched together instead of one after another.
        var targets = new Term[64];
        for (var start = 0; start < Edges.Count; start += targets.Length)
        {
            var count = Math.Min(targets.Length, Edges.Count - start);
            for (var i = 0; i < count; i++)
            {
                targets[i] = Terms[Edges[start + i].Target];
            }

            for (var i = 0; i < count; i++)
            {
                var edge = Edges[start + i];
                if (Terms[edge.Subject] is { IsLiteral: false } subject)
                {
                    yield return new Statement(subject, Terms[edge.Predicate], targets[i]);
                }
            }
        }
    }

    /// <summary>Further findings in RDF, such as ranked paths. <c>meta=false</c> keeps them.</summary>
    /// <remarks>Label their blank nodes <c>pt-…</c>; sources never do.</remarks>
    protected internal virtual IEnumerable<Statement> Details() => [];

    /// <summary>Further properties of the node that describes the answer. <c>meta=false</c> drops them.</summary>
    protected internal virtual IEnumerable<Statement> Description(Term answer) => [];

    /// <summary>The terms that should have a label and do not yet.</summary>
    protected internal virtual IEnumerable<int> Unlabelled() =>
        Nodes.Where(node => !Labels.ContainsKey(node));

    /// <summary>The predicates and classes that are shown, and so labelled beside the nodes.</summary>
    internal virtual IEnumerable<int> VocabularyTerms() => Edges.Select(edge => edge.Predicate);

    /// <summary>What tells the sources of its edges, given what tells those of the data's triples.</summary>
    internal virtual ISourceTracer TraceEdges(ISourceTracer triples, Budget budget) => triples;

    /// <summary>The nodes that the answer rests on, whether it lists them or not.</summary>
    internal virtual IEnumerable<int> NodesUsed() => Nodes;

    /// <summary>Adds a sentence, if there is one, to the note.</summary>
    internal void AddNote(string? sentence)
    {
        if (sentence is not null)
        {
            _note = _note is null ? sentence : $"{_note} {sentence}";
        }
    }
}
