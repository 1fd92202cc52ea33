using System.Security.Cryptography;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>Standard SPARQL 1.1. A subclass knows a cheaper or more exact way with one engine.</summary>
internal class Dialect
{
    /// <summary>Whether a blank node has the same label in every reply.</summary>
    public virtual bool KeepsBlankLabels => false;

    public virtual ReplyProof Proof => ReplyProof.Count;

    /// <summary>The most nodes in a bucket, past which the engine takes longer for each.</summary>
    public virtual int BucketNodes => int.MaxValue;

    /// <summary>A prologue that has the engine join in the order written, which <see cref="Packed"/> relies on.</summary>
    public virtual string InOrder => "";

    /// <summary>Whether the engine joins a subquery's few rows by its indexes, and keeps the labels of blank nodes.</summary>
    public virtual bool LooksAhead => false;

    /// <summary>Whether <c>"a"</c> and <c>"a"^^xsd:string</c> may be two terms to the engine, as they were before RDF 1.1.</summary>
    protected virtual bool MayKeepStringsApart => true;

    public static Dialect Of(Engine engine) =>
        engine switch
        {
            Engine.Virtuoso => new VirtuosoDialect(),
            Engine.Jena => new JenaDialect(),
            Engine.Oxigraph => new OxigraphDialect(),
            Engine.Blazegraph => new BlazegraphDialect(),
            Engine.QLever => new QLeverDialect(),
            Engine.GraphDb or Engine.Rdf4j => new Rdf4jDialect(),
            _ => new Dialect(),
        };

    /// <summary>The constant that names a blank node in a query, or null if the engine has none.</summary>
    public virtual string? SpellBlank(string label) => null;

    /// <summary>The constants under which the engine may hold a literal.</summary>
    public virtual IEnumerable<string> SpellLiteral(Term literal)
    {
        var constant = SparqlText.Constant(literal);
        var isString = literal is { Language: null, Datatype: null };
        return isString && MayKeepStringsApart ? [constant, $"{constant}^^<{Xsd.Text}>"] : [constant];
    }

    public virtual string Values(string variable, IReadOnlyList<string> constants) =>
        $"VALUES ?{variable} {{ {string.Join(' ', constants)} }}";

    /// <summary>
    /// A cheaper way than <see cref="Values"/> to bind the subject of one triple pattern, or null if there is none.
    /// </summary>
    public virtual string? Packed(string variable, IReadOnlyList<string> iris) => null;

    /// <summary>Whether <see cref="Packed"/> has a text for them.</summary>
    public virtual bool CanPack(IReadOnlyList<string> iris) => false;

    /// <summary>
    /// Binds the variable to IRIs that have no spelling as constants. IRI() would refuse or change them, so this is a scan.
    /// </summary>
    public virtual string OddIris(string variable, IReadOnlyList<string> quoted) =>
        $"{{ SELECT DISTINCT ?{variable} WHERE {{ {{ ?{variable} ?pt_p ?pt_o }} UNION {{ ?pt_o ?pt_p ?{variable} }} "
        + $"FILTER(isIRI(?{variable}) && STR(?{variable}) IN ({string.Join(", ", quoted)})) }} }}";

    /// <summary>A subquery's rows in a fixed order, ready for LIMIT and OFFSET.</summary>
    public virtual string Ordered(string select, string variables) => $"{select} ORDER BY {variables}";

    public virtual string Accept(Question question) => Protocol.JsonResults;

    /// <summary>What the outer SELECT projects for the question's variables.</summary>
    public virtual string Projection(Question question) => question.VariableList;

    /// <summary>The reply's rows: the question's variables in order, then <see cref="Question.EndVariable"/>.</summary>
    public virtual async Task<List<int[]>> ReadAsync(
        Question question,
        ReplyBuffer reply,
        TermTable terms,
        CancellationToken cancellation
    )
    {
        // Labels that hold for one reply must never meet those of another.
        var scope = RandomNumberGenerator.GetHexString(BlankLabels.ScopeLength, lowercase: true);
        string[] columns = [.. question.Variables.Select(Column), Question.EndVariable];
        var table = await ResultsReader.ReadAsync(
            reply,
            terms,
            columns,
            term => Translate(term, scope),
            cancellation
        );
        return table.Truth is null && table.Variables.Count == columns.Length
            ? table.Rows
            : throw reply.Broken("the results of another query");
    }

    protected virtual string Column(string variable) => variable;

    /// <summary>Whether a label is the store's own. Any other holds for one reply, even where labels are kept.</summary>
    protected virtual bool IsStoredLabel(string label) => KeepsBlankLabels;

    protected virtual Term Translate(Term term, string scope)
    {
        if (!term.IsBlank)
        {
            return term;
        }

        return BlankLabels.Encode(IsStoredLabel(term.Value) ? term.Value : scope + term.Value);
    }
}
