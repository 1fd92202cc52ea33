using Portolan.Exploration.Facets.Extents;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <summary>What the parts of one view share.</summary>
internal sealed record FacetScope(GraphView Graph, FacetSettings Settings)
{
    /// <summary>Has Blazegraph join in the order written. Left to itself, it scans the store before it reads a subquery.</summary>
    private const string BlazegraphInOrder =
        "<http://www.bigdata.com/queryHints#Query> <http://www.bigdata.com/queryHints#optimizer> \"None\" .";

    public Engine Engine { get; init; }

    public Hierarchy Hierarchy { get; init; } = Hierarchy.Empty;

    public IReadOnlyList<string> LabelIris { get; init; } = [];

    public IReadOnlyList<string> Languages { get; init; } = [];

    /// <summary>Whether the graphs in which the engine describes itself count as data.</summary>
    public bool ShowsSystemGraphs { get; init; }

    public TermTable Terms => Graph.Terms;

    public BranchWalker Walker => new(this);

    private string Prologue => ShowsSystemGraphs ? "" : SystemGraphs.Prologue(Engine, Graph.Visit.Dataset);

    /// <summary>The normal form of the intersection of the classes.</summary>
    public NormalForm Normalise(params IEnumerable<ComplexClass> classes) =>
        new(ComplexClass.And(classes), Settings.MaxBranches);

    public bool Excludes(Term term) => term.IsIri && Step.StartsWithAny(term.Value, Graph.Excluded);

    /// <summary>Whether a class or property is the engine's own, which steps meet although queries leave it out.</summary>
    public bool IsHiddenSystemTerm(string iri) => SystemGraphs.Describe(iri) && Prologue.Length > 0;

    public Task<IReadOnlyList<int[]>> SelectAsync(IReadOnlyList<string> variables, string pattern)
    {
        var where = Engine == Engine.Blazegraph ? $"{BlazegraphInOrder} {{ {pattern} }}" : pattern;
        return Graph.SelectAsync(new Selection(variables, where) { Prologue = Prologue });
    }

    /// <summary>The terms that one variable is bound to.</summary>
    public async Task<int[]> SelectColumnAsync(string variable, string pattern)
    {
        var rows = await SelectAsync([variable], pattern);
        return [.. rows.Select(row => row[0]).Where(term => term != IGraphSource.Unbound)];
    }

    /// <summary>The outcome of some work, or null if the source cannot give it in a share of the request's time.</summary>
    public Task<T?> TryAsync<T>(double share, Func<FacetScope, Task<T>> work)
        where T : class => Graph.TryAsync(share, hurried => work(this with { Graph = hurried }));
}
