using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>Finds the classes and properties that bare names stand for.</summary>
/// <param name="vocabulary">The namespace of bare names. Without it, a name is the end of an IRI that the data uses.</param>
internal sealed class VocabularyNames(FacetScope scope, string? vocabulary)
{
    private const int MaxSuggestions = 3;

    private readonly Dictionary<NameRole, List<string>> _used = [];

    /// <exception cref="PortolanException">The name fits no IRI, or several.</exception>
    public async Task<string> ResolveAsync(BareName name)
    {
        if (vocabulary is not null)
        {
            return vocabulary + name.Text;
        }

        var matches = (await CataloguedAsync(name.Role)).FindAll(EndsInName);
        if (matches.Count == 0)
        {
            matches = (await UsedAsync(name.Role)).FindAll(EndsInName);
        }

        return matches switch
        {
            [var only] => only,
            [] => throw await UnknownAsync(name),
            _ => throw PortolanException.Syntax(name.Position, [.. matches.Select(iri => $"<{iri}>")]),
        };

        bool EndsInName(string iri) => Captions.LocalName(iri) == name.Text;
    }

    /// <summary>The error for a name that was put in the vocabulary without a look at the data, if the data lacks it.</summary>
    public async Task<PortolanException?> CheckAsync(BareName name)
    {
        var iri = vocabulary + name.Text;
        if (
            vocabulary is null
            || (await CataloguedAsync(name.Role)).Contains(iri)
            || (await UsedAsync(name.Role)).Contains(iri)
        )
        {
            return null;
        }

        return await UnknownAsync(name);
    }

    /// <summary>What a catalogue has listed, which saves a scan. It may be out of date, so it never proves a name unknown.</summary>
    private async Task<List<string>> CataloguedAsync(NameRole role)
    {
        if (await scope.Graph.FindCatalogAsync(CatalogUse.Planning) is not { Statistics: var statistics })
        {
            return [];
        }

        return WithBroader(
            role == NameRole.Class ? statistics.Classes.Keys : statistics.Predicates.Keys,
            role
        );
    }

    private async Task<List<string>> UsedAsync(NameRole role)
    {
        if (!_used.TryGetValue(role, out var iris))
        {
            var pattern = role == NameRole.Class ? "?s a ?term FILTER(isIRI(?term))" : "?s ?term ?o";
            var terms = await scope.SelectColumnAsync("term", pattern);
            iris = WithBroader(terms.Select(term => scope.Terms[term].Value), role);
            _used[role] = iris;
        }

        return iris;
    }

    private List<string> WithBroader(IEnumerable<string> iris, NameRole role)
    {
        var taxonomy = role == NameRole.Class ? scope.Hierarchy.Classes : scope.Hierarchy.Properties;
        return [.. iris.SelectMany(taxonomy.Above).Distinct().Order(StringComparer.Ordinal)];
    }

    private async Task<PortolanException> UnknownAsync(BareName name)
    {
        var suggestions = Nearest(name.Text, await UsedAsync(name.Role));
        var message =
            $"The data has no {Parameter.Spell(name.Role)} {name.Text}, at position {name.Position}.";
        if (suggestions.Length > 0)
        {
            message += $" Did you mean {string.Join(" or ", suggestions)}?";
        }

        return new PortolanException(Fault.BadRequest, message)
        {
            Position = name.Position,
            Expected = suggestions,
        };
    }

    private string[] Nearest(string name, List<string> iris)
    {
        var maxDistance = 1 + (name.Length / 3);
        var suggestions =
            from iri in iris
            let localName = Captions.LocalName(iri)
            let distance = Speller.Distance(localName.ToLowerInvariant(), name.ToLowerInvariant())
            where distance <= maxDistance
            orderby distance
            select vocabulary is null || iri == vocabulary + localName ? localName : $"<{iri}>";
        return [.. suggestions.Distinct().Take(MaxSuggestions)];
    }
}
