using Portolan.Exploration.Facets.Extents;
using Portolan.Exploration.Formats;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>
/// Finds the resources that bare names stand for. A name means the first of these that stands in such a place in the data:
/// its IRI in the vocabulary, a node with that label, that string, or a node whose IRI ends in it.
/// </summary>
internal sealed class ResourceNames(FacetScope scope, string? vocabulary)
{
    private const int MaxNamesakes = 20;
    private const double ShareOfTimeForScan = 0.25;
    private const string Node = "node";

    /// <exception cref="PortolanException">A name fits several nodes equally well.</exception>
    public async Task<List<Term>> ResolveAsync(List<BareName> names)
    {
        if (names.Count == 0 || scope.Engine == Engine.LinkedData)
        {
            return names.ConvertAll(Absent);
        }

        var found = await FindAsync(scope, [.. names.SelectMany(IndexedReadings)]);

        // No index finds an IRI by its end, so that is tried last, and only for as long as the request can spare.
        Reading[] byLocalName = [.. names.Where(name => !found.ContainsKey(name)).Select(AsLocalName)];
        if (byLocalName.Length > 0)
        {
            var scanned = await scope.TryAsync(ShareOfTimeForScan, hurried =>
                FindAsync(hurried, byLocalName)
            );
            found = found.Concat(scanned ?? []).ToDictionary();
        }

        return names.ConvertAll(name => found.GetValueOrDefault(name, Absent(name)));
    }

    /// <summary>Tries all the readings in one query, and gives each name the term of its first that is in the data.</summary>
    private static async Task<Dictionary<BareName, Term>> FindAsync(FacetScope scope, Reading[] readings)
    {
        var columns = readings.Select((_, number) => $"reading{number}").ToArray();
        var subqueries = readings.Zip(columns, (reading, column) =>
            $"{{ SELECT DISTINCT (?{Node} AS ?{column}) WHERE {{ {reading.Pattern} }} LIMIT {reading.Limit} }}"
        );
        var rows = await scope.SelectAsync(columns, string.Join(" UNION ", subqueries));

        var found = new Dictionary<BareName, Term>();
        foreach (var (column, reading) in readings.Index())
        {
            var nodes = scope.Terms.Sort(
                rows.Select(row => row[column]).Where(node => node != IGraphSource.Unbound)
            );
            if (nodes.Length > 0 && !found.ContainsKey(reading.Name))
            {
                found[reading.Name] = reading.Constant
                    ?? Choose(reading.Name, Array.ConvertAll(nodes, node => scope.Terms[node]));
            }
        }

        return found;
    }

    /// <summary>Of several namesakes, a name means the one whose IRI ends in it.</summary>
    private static Term Choose(BareName name, Term[] namesakes)
    {
        if (namesakes is [var only])
        {
            return only;
        }

        var sawAll = namesakes.Length < MaxNamesakes;
        if (
            sawAll
            && Array.FindAll(namesakes, node => Captions.LocalName(node.Value) == name.Text) is [var best]
        )
        {
            return best;
        }

        throw PortolanException.Syntax(name.Position, [.. namesakes.Select(node => node.ToString())]);
    }

    private Term Absent(BareName name) =>
        vocabulary is null ? Term.Literal(name.Text) : Term.Iri(vocabulary + name.Text);

    private IEnumerable<Reading> IndexedReadings(BareName name)
    {
        if (vocabulary is not null)
        {
            yield return AsConstant(name, Term.Iri(vocabulary + name.Text));
        }

        if (scope.LabelIris.Count > 0)
        {
            yield return AsLabel(name);
        }

        yield return AsConstant(name, Term.Literal(name.Text));
    }

    private Reading AsConstant(BareName name, Term constant) =>
        new(name, Occurrence(name, Slot.Of(constant), isStart: true, neighbour: Node), constant);

    private Reading AsLabel(BareName name)
    {
        var text = SparqlText.Quote(name.Text);
        List<string> spellings = [text, text + "@en"];
        if (scope.Engine.HasInexactLiterals())
        {
            spellings.Add($"{text}^^<{Xsd.Text}>");
        }

        var isLabel = $"FILTER(?names IN ({string.Join(", ", scope.LabelIris.Select(SparqlText.Iri))}))";
        var labelled = string.Join(
            " UNION ",
            spellings.Select(label => $"{{ ?{Node} ?names {label} {isLabel} }}")
        );
        var occurrence = Occurrence(name, new Slot(Node), isStart: false);
        return new Reading(name, $"{labelled} {occurrence} FILTER(isIRI(?{Node}))");
    }

    private Reading AsLocalName(BareName name)
    {
        var endings = "/#:".Select(separator =>
            $"STRENDS(STR(?{Node}), {SparqlText.Quote(separator + name.Text)})"
        );
        var occurrence = Occurrence(name, new Slot(Node), isStart: true);
        return new Reading(name, $"{occurrence} FILTER(isIRI(?{Node}) && ({string.Join(" || ", endings)}))");
    }

    /// <summary>A pattern for the node in the name's place: at the end of the property before it, or else in any triple.</summary>
    /// <param name="neighbour">The variable for the other end of the triple.</param>
    private string Occurrence(BareName name, Slot node, bool isStart, string neighbour = "neighbour")
    {
        var triples = new TripleWriter(scope);
        if (name.Under is { Optional: false } property)
        {
            return triples.Edge(new Slot(neighbour), property.OneStep, node, isStart);
        }

        return triples.AnyEdge(new Slot(neighbour), node);
    }

    /// <summary>One thing that a name may mean.</summary>
    /// <param name="Pattern">It binds <see cref="Node"/> to the candidates, or to anything if the constant is in the data.</param>
    private sealed record Reading(BareName Name, string Pattern, Term? Constant = null)
    {
        public int Limit => Constant is null ? MaxNamesakes : 1;
    }
}
