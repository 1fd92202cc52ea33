using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Around;

/// <summary>
/// Finds the matches that lie past the closed nodes of a neighbourhood: it looks for the terms in the whole store, and walks
/// back from where they are. It ends with as many matches as are wanted, or else with every match within the radius.
/// </summary>
internal sealed class DistantMatches(
    GraphView graph,
    Neighbourhood search,
    NodeWords words,
    AroundSettings settings,
    int wanted
)
{
    private const int FirstLot = 250;

    // To follow this many times around-links is slow, but quicker than a scan of a large store's text.
    private const int FeasibleExcess = 4;
    private const int LinksPerNode = 10;

    private readonly TextCandidates _texts = new(graph, words.Terms, settings.Candidates);
    private readonly HubCrossing _crossing = new(graph, search, Math.Max(1, settings.Links / 10));
    private readonly HashSet<int> _tried = [];

    /// <summary>When the catalogue was built, if its labels were searched.</summary>
    public DateTimeOffset? AsOf { get; private set; }

    private IEnumerable<int> Matches =>
        search.Distances.Where(node => node.Value > 0 && words[node.Key].Length > 0).Select(node => node.Key);

    private bool HasEnough => Matches.Count() >= wanted;

    private bool IsOpeningFeasible =>
        search.Closed.Sum(side =>
            side.Value * Math.Pow(LinksPerNode, search.Radius - search.Distances[side.Key.Node] - 1)
        )
        <= (double)FeasibleExcess * settings.Links;

    /// <returns>A note on how the matches were found, or null if the hubs had to be opened after all.</returns>
    public async Task<string?> FindAsync(ExplorationSettings exploration)
    {
        var isAll = words.Terms.Count == 0 || await SearchAsync(exploration);
        var closed =
            $"Nodes with about {search.Closed.Values.Sum()} links were not opened (the limit around-links).";
        if (HasEnough)
        {
            return $"{closed} Matches past them were found by their text, and there may be others, also nearer or better ones.";
        }

        if (isAll && !_crossing.HasSkipped)
        {
            return $"{closed} Every match past them was found by its text.";
        }

        await search.OpenAllAsync();
        return null;
    }

    /// <summary>Searches the labels, and the other texts only if those give too few.</summary>
    /// <returns>Whether every node with a term was tried.</returns>
    private async Task<bool> SearchAsync(ExplorationSettings exploration)
    {
        if (_texts.InMemory() is { } all)
        {
            return await ConnectAsync(all);
        }

        var catalog = await graph.FindCatalogAsync(CatalogUse.Answering);
        IReadOnlyList<string> searched = [];
        if (catalog?.Labels is { } index && _texts.InIndex(index) is { } labelled)
        {
            AsOf = catalog.AsOf;
            searched = await ConnectAsync(labelled) ? index.Predicates : [];
        }
        else if (!IsOpeningFeasible)
        {
            await ConnectAsync(await _texts.AmongAsync(LabelScheme.Configured(exploration).Direct));
        }

        if (HasEnough || IsOpeningFeasible)
        {
            return false;
        }

        return await ConnectAsync(await _texts.ElsewhereAsync(searched, catalog?.Statistics));
    }

    /// <summary>Tries the short ways back first, in lots that double, until enough matches hold every term.</summary>
    /// <returns>Whether they were all there are, and all were tried.</returns>
    private async Task<bool> ConnectAsync(Candidates? candidates)
    {
        if (candidates is null)
        {
            return false;
        }

        var untried = Array.FindAll(candidates.Nodes, _tried.Add);
        for (var edges = 1; edges <= _crossing.Reach; edges++)
        {
            foreach (var lot in Lots(untried))
            {
                await search.AddAsync(await _crossing.WalkBackAsync(lot, edges));
                if (HasBest(edges))
                {
                    return false;
                }
            }
        }

        return candidates.IsAll;
    }

    /// <summary>Whether enough matches hold every term, and lie no farther than walks of this length come.</summary>
    private bool HasBest(int edges)
    {
        var farthest = search.Radius - _crossing.Reach + edges;
        var best = Matches.Where(node =>
            words[node].Length == words.Terms.Count && search.Distances[node] <= farthest
        );
        return best.Count() >= wanted;
    }

    private IEnumerable<int[]> Lots(int[] nodes)
    {
        var size = FirstLot;
        for (var start = 0; start < nodes.Length; )
        {
            var end = Math.Min(nodes.Length, start + Math.Min(size, settings.Candidates));
            yield return nodes[start..end];
            start = end;
            size = Math.Min(2 * size, settings.Candidates);
        }
    }
}
