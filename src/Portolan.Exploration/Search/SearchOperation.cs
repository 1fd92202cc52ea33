using Portolan.Exploration.Labels;
using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql;

namespace Portolan.Exploration.Search;

internal sealed class SearchOperation(SearchSettings settings) : IOperation
{
    public const int LongestText = 500;

    private static readonly Parameter<string> Text = Parameter.Text(
        "q",
        "Words of a label, in any case and order, or an IRI."
    ) with
    {
        Required = true,
    };

    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "How many nodes to return.",
        10
    );

    private static readonly Parameter<string> Class = Parameter.Class(
        "class",
        "Only the instances of this class."
    );

    public string Name => "search";

    public string Summary => "Nodes by their labels, best first.";

    public IReadOnlyList<Parameter> Parameters => [Text, Limit, Class];

    public string DefaultFormat => "json";

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var request = RequestOf(arguments);
        graph.Budget.Stage = "search";
        var found = await FindIriAsync(request, arguments, graph)
            ?? await new LabelSearch(graph, arguments, request).FindAsync();
        var hits = await new HitRanker(graph, arguments, found, settings.DescriptionPredicates).BestAsync(
            request.Wanted
        );
        var answer = new SearchAnswer(graph.Terms, hits, found);
        if (hits.Count == 0 && request.Wanted > 0)
        {
            answer.AddNote("No label matches.");
            answer.AddNote(await new EmptyAnswer(graph, arguments).ExplainSearchAsync(request.Class));
        }

        foreach (var note in NotesOn(found, hits))
        {
            answer.AddNote(note);
        }

        return answer;
    }

    /// <summary>The node whose IRI the text is, if the data has it.</summary>
    private static async Task<FoundLabels?> FindIriAsync(
        SearchRequest request,
        Arguments arguments,
        GraphView graph
    )
    {
        var text = request.Text.Typed;
        var iri = Term.Iri(arguments.Settings.Prefixes.Expand(text) ?? text.TrimStart('<').TrimEnd('>'));
        if (
            !SparqlText.IsConstant(iri)
            || await Absence.AmongAsync(graph, [graph.Terms.Intern(iri)]) is not []
        )
        {
            return null;
        }

        var scheme = LabelScheme.Configured(arguments.Settings);
        if (request.Class is { } type)
        {
            var types = await graph.ExpandAsync(
                [graph.Terms.Intern(iri)],
                Step.Named(Direction.Out, Rdf.Type.Value)
            );
            if (!Array.Exists(types[0], link => graph.Terms[link.Node] == Term.Iri(type)))
            {
                return new FoundLabels([], scheme);
            }
        }

        var match = new LabelMatch(new NodeLabel(iri, Term.Literal(text), Predicate: null), LabelFit.Exact);
        return new FoundLabels([match], scheme);
    }

    private SearchRequest RequestOf(Arguments arguments)
    {
        var text = arguments.Get(Text).Trim();
        if (text.Length is 0 or > LongestText)
        {
            throw new PortolanException(Fault.BadRequest, $"q: Expected 1 to {LongestText} characters.")
            {
                Parameter = Text.Name,
            };
        }

        return new SearchRequest(new SearchText(text), arguments.Get(Limit), settings.Candidates)
        {
            Class = arguments.Has(Class) ? arguments.Get(Class) : null,
        };
    }

    private IEnumerable<string> NotesOn(FoundLabels found, List<SearchHit> hits)
    {
        if (found.Matches.Count >= settings.Candidates)
        {
            yield return $"More labels match. The shortest {settings.Candidates} were ranked (the limit search-candidates).";
        }

        if (hits is [{ Match.Fit: LabelFit.Typos }, ..])
        {
            yield return "No label holds these words. These are spelled nearly alike.";
        }

        if (hits.Count == 0 && found.SkippedTypos)
        {
            yield return "In a store of this size, typos are forgiven only once the catalogue holds every label.";
        }

        if (found.Index == SearchIndex.Endpoint)
        {
            yield return "The endpoint's text index answered. It may miss new labels, short words and the insides of words.";
        }

        if (found.Sampled)
        {
            yield return "The endpoint could not search in time, so only the catalogue's sample of labels was searched.";
        }

        var usedOwn =
            hits.Count == 0 || hits.Exists(hit => found.Scheme.Own.Contains(hit.Match.Label.Predicate));
        if (found.Scheme.Own.Count > 0 && usedOwn)
        {
            yield return $"Names are read from the data's own {string.Join(" and ", found.Scheme.Own.Select(Term.Iri))}.";
        }
    }
}
