using System.Globalization;
using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Sources.Buckets;

/// <summary>The ways to name a node in a query. One bucket holds nodes of one way.</summary>
internal enum Spelling
{
    /// <summary>An IRI, or a blank node on an engine that can be asked about one.</summary>
    Resource,
    Literal,

    /// <summary>An IRI that cannot stand between angle brackets, or that a parser would resolve to another.</summary>
    OddIri,

    /// <summary>A triple term, which is computed by a function.</summary>
    Triple,
    Impossible,
}

/// <summary>Writes the text that binds variables to a bucket of terms, so that it finds those terms and no others.</summary>
internal sealed class NodeSpelling(Dialect dialect, TermTable terms)
{
    private const string Nothing = $"<{Pt.Namespace}nothing>";

    private bool IsVirtuoso => dialect is VirtuosoDialect;

    public Spelling Of(int node) => Of(terms[node]);

    /// <summary>The most of these nodes that one bucket should hold.</summary>
    public int BucketNodes(IEnumerable<int> nodes) =>
        IsVirtuoso && nodes.Any(node => terms[node].IsLiteral) ? VirtuosoKeys.MostRows : int.MaxValue;

    /// <summary>The text that binds a variable to nodes that are all spelled one way.</summary>
    /// <param name="idVariable">For literals that a step starts from, the variable that gets each one's id.</param>
    public string Bind(string variable, IReadOnlyList<int> nodes, string? idVariable = null)
    {
        Term[] bucket = [.. nodes.Select(node => terms[node])];
        return Of(bucket[0]) switch
        {
            Spelling.OddIri => dialect.OddIris(
                variable,
                [.. bucket.Select(iri => SparqlText.Quote(iri.Value))]
            ),
            Spelling.Triple => BindTriples(variable, bucket),
            Spelling.Literal when idVariable is not null => BindStepOrigins(variable, nodes, idVariable),
            Spelling.Literal when IsVirtuoso => VirtuosoKeys.BindStored(variable, bucket),
            _ => dialect.Values(variable, [.. bucket.SelectMany(Constants)]),
        };
    }

    /// <summary>The text that binds some rows of the keys, each with its number.</summary>
    /// <exception cref="PortolanException">A term has no spelling.</exception>
    public string Bind(KeyTable keys, IEnumerable<int> rows) =>
        BindRows(
            keys.Number,
            keys.Variables,
            [.. rows.Select(row => (row, Array.ConvertAll(keys.Rows[row], node => terms[node])))],
            keys.Matched
        );

    public bool IsPlainIri(int node) => terms[node].IsIri && Of(node) == Spelling.Resource;

    /// <summary>The dialect's cheaper text for nodes that are all spelled one way, or null if it has none for them.</summary>
    public string? Pack(string variable, int[] nodes) =>
        AreIris(nodes) ? dialect.Packed(variable, Array.ConvertAll(nodes, node => terms[node].Value)) : null;

    public bool CanPack(int[] nodes) =>
        AreIris(nodes) && dialect.CanPack(Array.ConvertAll(nodes, node => terms[node].Value));

    private Spelling Of(Term term) =>
        term.Kind switch
        {
            TermKind.Iri => TermMatch.SurvivesParsing(term) ? Spelling.Resource : Spelling.OddIri,
            TermKind.Blank when dialect.SpellBlank(BlankLabels.Decode(term)) is not null => Spelling.Resource,
            TermKind.Literal when IsVirtuoso || SparqlText.IsConstant(term) => Spelling.Literal,
            TermKind.Triple when SparqlText.IsExpression(term) => Spelling.Triple,
            _ => Spelling.Impossible,
        };

    private string BindStepOrigins(string variable, IReadOnlyList<int> literals, string idVariable)
    {
        List<(int, Term[])> rows = [.. literals.Select(node => (node, new[] { terms[node] }))];
        return IsVirtuoso
            ? VirtuosoKeys.BindObjects(
                idVariable,
                variable,
                rows,
                $"?{StepQuestions.Target} ?{StepQuestions.Predicate}"
            )
            : BindRows(idVariable, [variable], rows, matched: true);
    }

    private string BindTriples(string variable, Term[] triples)
    {
        if (IsVirtuoso)
        {
            return dialect.Values(variable, [Nothing]);
        }

        var binds = triples.Select(triple => $"{{ BIND({SparqlText.Expression(triple)} AS ?{variable}) }}");
        return $"{{ {string.Join(" UNION ", binds)} }}";
    }

    private string BindRows(
        string number,
        IReadOnlyList<string> variables,
        List<(int Number, Term[] Terms)> rows,
        bool matched
    )
    {
        var spellings = rows.SelectMany(row => row.Terms).ToLookup(Of);
        if (spellings.Contains(Spelling.Impossible))
        {
            throw CannotAsk(spellings[Spelling.Impossible].First());
        }

        var hasOddTerms = spellings.Contains(Spelling.OddIri) || spellings.Contains(Spelling.Triple);
        if (IsVirtuoso && matched && (hasOddTerms || spellings.Contains(Spelling.Literal)))
        {
            return VirtuosoKeys.Bind(number, variables, rows, VirtuosoResource);
        }

        if (hasOddTerms)
        {
            return $"{{ {string.Join(" UNION ", rows.Select(row => BindRow(number, variables, row)))} }}";
        }

        var lines = rows.SelectMany(row => Lines(row, matched)).Select(line => $"({line})");
        return $"VALUES (?{string.Join(" ?", variables.Prepend(number))}) {{ {string.Join(' ', lines)} }}";
    }

    /// <summary>A row of a VALUES block, once for each way in which the engine may hold its terms.</summary>
    private List<string> Lines((int Number, Term[] Terms) row, bool matched)
    {
        List<string> lines = [row.Number.ToString(CultureInfo.InvariantCulture)];
        foreach (var term in row.Terms)
        {
            var constants = matched ? Constants(term) : Constants(term).Take(1);
            lines = [.. lines.SelectMany(_ => constants, (start, constant) => $"{start} {constant}")];
        }

        return lines;
    }

    /// <summary>A row with a term that no VALUES block can hold, as a group of its own.</summary>
    private string BindRow(string number, IReadOnlyList<string> variables, (int Number, Term[] Terms) row)
    {
        var parts = variables.Zip(row.Terms, (variable, term) => Of(term) switch
            {
                Spelling.OddIri => dialect.OddIris(variable, [SparqlText.Quote(term.Value)]),
                Spelling.Triple => BindTriples(variable, [term]),
                _ => dialect.Values(variable, [.. Constants(term)]),
            });
        return $"{{ {string.Join(' ', parts)} BIND({row.Number} AS ?{number}) }}";
    }

    /// <summary>Virtuoso leaves relative IRIs and dot segments as they are, and holds no triple term.</summary>
    private string? VirtuosoResource(Term term) =>
        term.Kind switch
        {
            TermKind.Iri => TermSyntax.IsWritableIri(term.Value) ? $"<{term.Value}>" : null,
            TermKind.Blank => dialect.SpellBlank(BlankLabels.Decode(term)),
            _ => Nothing,
        };

    private static PortolanException CannotAsk(Term term) =>
        new(Fault.Inexact, $"The endpoint cannot be asked about {term}.");

    private bool AreIris(int[] nodes) =>
        IsPlainIri(nodes[0]) && !Array.Exists(nodes, node => terms[node].IsBlank);

    private IEnumerable<string> Constants(Term term) =>
        term.Kind switch
        {
            TermKind.Blank => [dialect.SpellBlank(BlankLabels.Decode(term))!],
            TermKind.Literal => dialect.SpellLiteral(term),
            _ => [$"<{term.Value}>"],
        };
}
