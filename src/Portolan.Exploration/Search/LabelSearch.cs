using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Search;

/// <summary>Finds the labels that fit a text, by the cheapest way that the source has.</summary>
internal sealed class LabelSearch(GraphView view, Arguments arguments, SearchRequest request)
{
    // In a larger store the catalogue's own order is trusted, since counting the links of many candidates takes too long.
    private const long MostTriplesToRankLive = 1_000_000;
    private const int SpareHits = 10;

    private readonly GraphView _graph = LabelLookup.Unfiltered(view);
    private readonly LabelMatcher _matcher = new(request.Text, request.Most, view.Budget);

    private ExplorationSettings Settings => arguments.Settings;

    public async Task<FoundLabels> FindAsync()
    {
        if (view.IsComposite())
        {
            return await FederatedSearch.FindAsync(view, arguments, request);
        }

        var catalog = await _graph.FindCatalogAsync(CatalogUse.Answering);
        if (catalog is null || FindInCatalog(catalog) is not { } known)
        {
            return await FindLiveAsync(await LabelScheme.OfAsync(_graph, Settings));
        }

        if (!catalog.Labels!.IsWhole)
        {
            return await AddToSampleAsync(known);
        }

        // The catalogue does not hold the local names of nodes that have a label.
        var mayBeLocalName = request.IsName && !LabelMatcher.HasExact(known.Matches);
        if (mayBeLocalName && await MatchInSmallStoreAsync(known.Scheme) is [_, ..] matches)
        {
            return new FoundLabels(matches, known.Scheme);
        }

        return known;
    }

    private FoundLabels? FindInCatalog(CatalogSnapshot catalog)
    {
        var isRankedLive = catalog.Statistics.Triples <= MostTriplesToRankLive || view.Excluded.Count > 0;
        var limit = isRankedLive
            ? request.Most
            : (int)Math.Min(request.Most, (long)request.Wanted + SpareHits);
        var query = new LabelQuery(request.Text.Typed, limit)
        {
            Classes = request.Class is { } type ? [type] : [],
        };
        if (catalog.Labels?.Search(query, _graph.Budget.Token) is not { } hits)
        {
            return null;
        }

        var configured = LabelScheme.Configured(Settings);
        var scheme = configured with { Own = [.. catalog.Labels.Predicates.Except(configured.All)] };
        return new FoundLabels([.. hits.Select(MatchOf)], scheme)
        {
            Index = SearchIndex.Catalog,
            AsOf = catalog.AsOf,
        };
    }

    private LabelMatch MatchOf(LabelHit hit)
    {
        // The index ignores signs, and would take "C" for exactly "C++".
        var ownFit = request.Text.FitOf(hit.Label.Value);
        var fit = ownFit ?? (hit.Fit == LabelFit.Typos ? LabelFit.Typos : LabelFit.Inside);
        return new LabelMatch(new NodeLabel(hit.Node, hit.Label, hit.Predicate), fit)
        {
            Typos = fit == LabelFit.Typos ? request.Text.TyposIn(hit.Label.Value) ?? int.MaxValue : 0,
            Indexed = hit,
        };
    }

    /// <summary>The endpoint's matches with those of the sample, or the sample's alone if the endpoint cannot search in time.</summary>
    private async Task<FoundLabels> AddToSampleAsync(FoundLabels sample)
    {
        if (sample.Matches.Count == 0)
        {
            return await FindLiveAsync(sample.Scheme);
        }

        var live = await _graph.TryAsync(share: 0.5, hurried =>
            new LabelSearch(hurried, arguments, request).FindLiveAsync(sample.Scheme)
        );
        if (live is null)
        {
            return sample with { Sampled = true };
        }

        var useful = sample.Matches.Where(match => live.Matches.Count == 0 || match.Fit != LabelFit.Typos);
        return live with { Matches = [.. live.Matches, .. useful], AsOf = sample.AsOf };
    }

    private async Task<FoundLabels> FindLiveAsync(LabelScheme scheme)
    {
        var queries = new LabelQueries(scheme, request, CommonParameters.LanguagesOf(arguments));
        if (await TextIndexProbe.FindAsync(_graph, request.Text, queries) is [_, ..] indexed)
        {
            var matches = await AddExactAsync(indexed, queries, scheme);
            return new FoundLabels(matches, scheme) { Index = SearchIndex.Endpoint };
        }

        if (await MatchInSmallStoreAsync(scheme) is { } all)
        {
            return new FoundLabels(all, scheme);
        }

        return new FoundLabels(await ScanAsync(queries), scheme) { SkippedTypos = true };
    }

    /// <summary>An index may lag behind the data, leave out a predicate, or drop common words.</summary>
    private async Task<List<LabelMatch>> AddExactAsync(
        List<NodeLabel> indexed,
        LabelQueries queries,
        LabelScheme scheme
    )
    {
        var matches = _matcher.Match(indexed.Union(await queries.LookUpAsync(_graph)));
        if (LabelMatcher.HasExact(matches))
        {
            return matches;
        }

        if (await MatchInSmallStoreAsync(scheme) is { } all)
        {
            return all;
        }

        return request.IsName ? await ScanAsync(queries) : matches;
    }

    private async Task<List<LabelMatch>?> MatchInSmallStoreAsync(LabelScheme scheme)
    {
        if (await _graph.IdentifyAsync() == Engine.LinkedData)
        {
            return null;
        }

        var store = await SmallStore.OpenAsync(_graph, scheme, Settings.SmallStoreTriples);
        return store is null ? null : await store.MatchAsync(request);
    }

    /// <summary>Each further scan is slower than the one before, and runs only if that found nothing of use.</summary>
    private async Task<List<LabelMatch>> ScanAsync(LabelQueries queries)
    {
        var matches = _matcher.Match(await queries.ScanAsync(_graph));
        if (!IsOfUse(matches))
        {
            var labels = await _graph.TryAsync(share: 0.25, queries.ScanWithoutAccentsAsync);
            matches = [.. matches.Union(_matcher.Match(labels ?? []))];
        }

        if (!IsOfUse(matches))
        {
            var names = await _graph.TryAsync(share: 0.1, hurried =>
                queries.ScanLocalNamesAsync(hurried, Settings)
            );
            matches.AddRange(_matcher.Match(names ?? []));
        }

        return matches;
    }

    private bool IsOfUse(List<LabelMatch> matches) =>
        request.IsName ? LabelMatcher.HasExact(matches) : matches.Count > 0;
}
