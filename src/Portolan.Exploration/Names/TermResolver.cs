using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Search;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Names;

/// <summary>Replaces the names in a request's arguments by the terms of the data that they stand for.</summary>
internal sealed class TermResolver(GraphView graph, Arguments arguments)
{
    private const int MostQuoted = 5;

    private readonly TermFinder _finder = new(graph, arguments);
    private readonly Dictionary<(string Name, TermRole Role), Term> _known = [];

    /// <exception cref="UnresolvedNameException">A name has no one best match.</exception>
    public async Task ResolveAsync()
    {
        foreach (var (parameter, text) in arguments.Unresolved())
        {
            graph.Budget.Stage = "names";
            var terms = new Dictionary<NameUse, Term>();
            foreach (var name in text.Names)
            {
                if (!_known.TryGetValue((name.Text, name.Role), out var term))
                {
                    term = await ResolveAsync(parameter, name);
                    _known[(name.Text, name.Role)] = term;
                }

                terms[name] = term;
            }

            arguments.Replace(parameter, text, text.With(terms));
        }
    }

    private static string Quote(Candidate candidate)
    {
        var id = candidate.Id.StartsWith("_:", StringComparison.Ordinal) ? candidate.Id : $"<{candidate.Id}>";
        var about = candidate.Types.Select(type => type.Label).Take(1).Prepend(candidate.Label);
        return $"{id} ({string.Join(", ", about)})";
    }

    private static UnresolvedNameException Refusal(
        Parameter parameter,
        NameUse name,
        string message,
        List<Candidate> candidates
    ) =>
        new($"{parameter.Name}: {message}", candidates)
        {
            Parameter = parameter.Name,
            Position = name.IsEmbedded ? name.Place.Start.Value : null,
        };

    private async Task<Term> ResolveAsync(Parameter parameter, NameUse name)
    {
        if (!name.IsEmbedded && await IsIriOfDataAsync(name))
        {
            return Term.Iri(name.Text);
        }

        if (name.UnknownPrefix is { } refusal)
        {
            throw Refusal(parameter, name, refusal.Message, []);
        }

        if (await graph.IdentifyAsync() == Engine.LinkedData)
        {
            var message = $"{TermSyntax.Quote(name.Text)} is not an absolute IRI or a prefixed name";
            throw Refusal(parameter, name, $"{message}, and Linked Data cannot be searched for names.", []);
        }

        var found = await _finder.FindAsync(name.Text, name.Role);
        var best = await BestExactAsync(found, name);
        if (best is [var only] && !found.Sampled)
        {
            var term = graph.Terms[only.Node];
            var label = only.Label ?? only.Match.Label.Label;
            arguments.Resolved.Add(
                new ResolvedName(parameter.Name, name.Text, term, label.Value, found.AsOf)
            );
            return term;
        }

        var candidates = await CandidatesAsync(await _finder.RankAsync(found));
        throw Refusal(parameter, name, await ExplainAsync(name, best.Count, candidates), candidates);
    }

    /// <summary>Some stores hold relative IRIs or those of unknown schemes, and an id that was given out must be taken back.</summary>
    private async Task<bool> IsIriOfDataAsync(NameUse name)
    {
        if (name.Text.Any(char.IsWhiteSpace))
        {
            return false;
        }

        var found = await graph.TryAsync(share: 0.25, hurried => FindIriAsync(hurried, name));
        return found is [_];
    }

    private static async Task<Term[]> FindIriAsync(GraphView view, NameUse name)
    {
        var engine = await view.IdentifyAsync();
        var mayBeHeld = TermSyntax.IsAbsoluteIri(name.Text) || engine is Engine.Virtuoso or Engine.Local;
        if (!mayBeHeld || engine == Engine.LinkedData)
        {
            return [];
        }

        var iri = Term.Iri(name.Text);
        if (name.Role == TermRole.Predicate)
        {
            var predicates = await StoreVocabulary.ListAsync(view, name.Role) ?? [];
            return [.. predicates.Where(predicate => predicate == iri)];
        }

        return await Absence.AmongAsync(view, [view.Terms.Intern(iri)]) is [] ? [iri] : [];
    }

    /// <summary>
    /// Of the exact matches, a label beats a synonym and a local name. Then the very spelling that was typed is best, and then
    /// the reader's language.
    /// </summary>
    private async Task<List<SearchHit>> BestExactAsync(FoundLabels found, NameUse name)
    {
        var languages = CommonParameters.LanguagesOf(arguments);
        var untagged = LabelLookup.Preference(null, languages);
        var tiers = found
            .Matches.Where(match => match.Fit == LabelFit.Exact)
            .GroupBy(match =>
                (
                    Kind: found.Scheme.KindOf(match.Label),
                    IsRespelled: match.Label.Label.Value != name.Text,
                    IsForeign: LabelLookup.Preference(match.Label.Label.Language, languages) > untagged
                )
            )
            .OrderBy(tier => tier.Key);
        foreach (var tier in tiers)
        {
            if (await _finder.RankAsync(found with { Matches = [.. tier] }) is [_, ..] hits)
            {
                return hits;
            }
        }

        return [];
    }

    private async Task<List<Candidate>> CandidatesAsync(List<SearchHit> hits)
    {
        var terms = graph.Terms;
        var labeller = new NodeLabeller(graph, arguments.Settings, CommonParameters.LanguagesOf(arguments));
        var labels = await labeller.LabelAsync([], hits.SelectMany(hit => hit.Types));
        return hits.ConvertAll(hit => new Candidate(
            terms[hit.Node].Id,
            (hit.Label ?? hit.Match.Label.Label).Value,
            hit.Description?.Value,
            Array.ConvertAll(hit.Types, type => new CandidateType(terms[type].Id, CaptionOf(type)))
        ));

        string CaptionOf(int type) =>
            labels.TryGetValue(type, out var label) ? label.Value : LocalNames.Words(terms[type].Value);
    }

    private async Task<string> ExplainAsync(NameUse name, int exactMatches, List<Candidate> candidates)
    {
        var quoted = TermSyntax.Quote(name.Text);
        var role = Parameter.Spell(name.Role);
        var choices = string.Join(" or ", candidates.Take(MostQuoted).Select(Quote));
        if (exactMatches > 1)
        {
            return $"More than one {role} is called {quoted}. Did you mean {choices}?";
        }

        if (exactMatches == 1)
        {
            return $"Only a sample of the labels could be searched for {quoted}. Did you mean {choices}?";
        }

        var refusal = $"{quoted} is not an absolute IRI or a prefixed name, and no {role} has this name.";
        if (candidates.Count > 0)
        {
            return $"{refusal} Did you mean {choices}?";
        }

        return EmptyAnswer.Join(refusal, await new EmptyAnswer(graph, arguments).ExplainEmptyGraphAsync())!;
    }
}
