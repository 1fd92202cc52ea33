using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>Reads queries, and finds in the data what their bare names stand for.</summary>
/// <param name="vocabulary">The namespace of bare names. Without it, a class or property is known by the end of its IRI.</param>
internal sealed class NameResolver(
    GraphView graph,
    Hierarchy hierarchy,
    ExplorationSettings settings,
    string? vocabulary,
    ComplexProperty? within
)
{
    private const int MostNamesakes = 20;

    private static readonly Selection Used = new(
        ["p", "c"],
        "{ SELECT DISTINCT ?p WHERE { ?s ?p ?o } } UNION { SELECT DISTINCT ?c WHERE { ?s a ?c FILTER(isIRI(?c)) } }"
    );

    private static readonly string[] LabelTags = ["", "@en"];

    private ILookup<NameRole, string>? _used;

    public async Task<ComplexClass> ReadAsync(string text)
    {
        var (names, terms) = (NamesIn(text), new Dictionary<int, Term>());
        foreach (var name in names.Where(name => name.Role != NameRole.Resource))
        {
            terms[name.Position] = Term.Iri(
                vocabulary is not null
                    ? vocabulary + name.Text
                    : (await UsedAsync(name.Role)).Where(Ends(name)).ToList() switch
                    {
                        [] => throw await UnknownAsync(name),
                        [var only] => only,
                        var several => throw PortolanException.Syntax(
                            name.Position,
                            [.. several.Select(iri => $"<{iri}>")]
                        ),
                    }
            );
        }

        // Which resource a name is depends on the property before it, so this takes a second reading.
        var resources = new List<BareName>();
        Parse(text, name => name.Role == NameRole.Resource ? Noted(resources, name) : terms[name.Position]);
        foreach (var (name, term) in resources.Zip(await FindAsync(resources)))
        {
            terms[name.Position] = term
                ?? (vocabulary is null ? Term.Literal(name.Text) : Term.Iri(vocabulary + name.Text));
        }

        return Parse(text, name => terms[name.Position]);
    }

    /// <summary>
    /// The error for a bare class or property that is not in the data. That is worth asking only of an empty extent.
    /// </summary>
    public async Task<PortolanException?> FindUnknownAsync(string text)
    {
        foreach (
            var name in NamesIn(text).Where(name => name.Role != NameRole.Resource && vocabulary is not null)
        )
        {
            if (!(await UsedAsync(name.Role)).Contains(vocabulary + name.Text))
            {
                return await UnknownAsync(name);
            }
        }

        return null;
    }

    private static Func<string, bool> Ends(BareName name) => iri => Captions.LocalName(iri) == name.Text;

    private static Term Noted(List<BareName> names, BareName name)
    {
        names.Add(name);
        return Pt.Named("unresolved");
    }

    private List<BareName> NamesIn(string text)
    {
        var names = new List<BareName>();
        Parse(text, name => Noted(names, name));
        return names;
    }

    private ComplexClass Parse(string text, Func<BareName, Term> resolve) =>
        new ClassParser(
            text,
            settings,
            () =>
                within
                ?? throw PortolanException.BadRequest(
                    "\"in\" needs part, or a vocab that has a property called part."
                ),
            resolve
        ).Read();

    private async Task<IEnumerable<string>> UsedAsync(NameRole role)
    {
        _used ??= (await graph.SelectAsync(Used)).ToLookup(
            row => row[0] >= 0 ? NameRole.Property : NameRole.Class,
            row => graph.Terms[row.Max()].Value
        );
        return _used[role]
            .SelectMany((role == NameRole.Class ? hierarchy.Classes : hierarchy.Properties).Above)
            .Distinct()
            .Order(StringComparer.Ordinal);
    }

    private async Task<PortolanException> UnknownAsync(BareName name)
    {
        string[] near =
        [
            .. (await UsedAsync(name.Role))
                .Select(iri => (Iri: iri, Local: Captions.LocalName(iri)))
                .Select(known =>
                    (
                        Text: vocabulary is null || known.Iri == vocabulary + known.Local
                            ? known.Local
                            : $"<{known.Iri}>",
                        Distance: Speller.Distance(
                            known.Local.ToLowerInvariant(),
                            name.Text.ToLowerInvariant()
                        )
                    )
                )
                .Where(known => known.Distance <= 1 + (name.Text.Length / 3))
                .OrderBy(known => known.Distance)
                .Select(known => known.Text)
                .Distinct()
                .Take(3),
        ];
        var advice = near.Length > 0 ? $" Did you mean {string.Join(" or ", near)}?" : "";
        return new PortolanException(
            Fault.BadRequest,
            $"The data has no {Parameter.Spell(name.Role)} {name.Text}, at position {name.Position}.{advice}"
        )
        {
            Position = name.Position,
            Expected = near,
        };
    }

    /// <summary>
    /// For each name the first of these that stands in such a place in the data: its IRI, a node so labelled, its string.
    /// </summary>
    private async Task<Term?[]> FindAsync(List<BareName> names)
    {
        if (names.Count == 0 || await graph.IdentifyAsync() == Engine.LinkedData)
        {
            return new Term?[names.Count];
        }

        var choices = names.SelectMany((name, i) => Choices(name, $"r{i}")).ToList();
        var rows = await graph.SelectAsync(
            new Selection(
                [.. choices.Select(choice => choice.Variable)],
                string.Join(
                    " UNION ",
                    choices.Select(choice =>
                        $"{{ SELECT DISTINCT ?{choice.Variable} WHERE {{ {choice.Pattern} }} LIMIT {MostNamesakes} }}"
                    )
                )
            )
        );
        var found = choices.Select(
            (choice, column) =>
                (
                    choice.Position,
                    choice.Constant,
                    Ids: graph.Terms.Sort(rows.Select(row => row[column]).Where(id => id >= 0))
                )
        );
        return
        [
            .. names.Select(name =>
                found.FirstOrDefault(choice =>
                    choice.Position == name.Position && choice.Ids.Length > 0
                ) switch
                {
                    { Ids: null } => (Term?)null,
                    { Constant: { } constant } => constant,
                    { Ids: [var only] } => graph.Terms[only],
                    { Ids: { Length: < MostNamesakes } ids }
                        when ids.Select(id => graph.Terms[id].Value).Where(Ends(name)).ToList()
                            is [var only] => Term.Iri(only),
                    var several => throw PortolanException.Syntax(
                        name.Position,
                        [.. several.Ids.Select(id => $"{graph.Terms[id]}")]
                    ),
                }
            ),
        ];
    }

    private IEnumerable<(int Position, Term? Constant, string Variable, string Pattern)> Choices(
        BareName name,
        string variable
    )
    {
        if (vocabulary is not null)
        {
            yield return Constant(Term.Iri(vocabulary + name.Text), variable + "a");
        }

        var labelled = settings.LabelIris.SelectMany(
            _ => LabelTags,
            (label, tag) => $"{{ ?{variable}b {SparqlText.Iri(label)} {SparqlText.Quote(name.Text)}{tag} }}"
        );
        yield return (
            name.Position,
            null,
            variable + "b",
            $"{string.Join(" UNION ", labelled)} {Use($"?{variable}b", "?p")} FILTER(isIRI(?{variable}b))"
        );
        yield return Constant(Term.Literal(name.Text), variable + "c");

        (int, Term?, string, string) Constant(Term term, string sign) =>
            (name.Position, term, sign, Use(SparqlText.Constant(term), "?" + sign));

        string Use(string node, string predicate)
        {
            var under = name.Under is { Optional: false } ? name.Under : null;
            var triples = (under?.Directions ?? Enum.GetValues<Direction>())
                .Where(direction => direction == Direction.Out || node[0] != '"')
                .Select(direction =>
                    direction == Direction.Out
                        ? $"{{ ?s {predicate} {node} }}"
                        : $"{{ {node} {predicate} ?o }}"
                );
            return string.Join(
                    " UNION ",
                    triples.DefaultIfEmpty($"{{ ?s {predicate} <{Pt.Namespace}nothing> }}")
                )
                + (
                    under is null
                        ? ""
                        : $" FILTER({predicate} IN "
                            + $"({string.Join(", ", hierarchy.Properties.Below(under.Iri).Select(SparqlText.Iri))}))"
                );
        }
    }
}
