using Portolan.Graphs;

namespace Portolan.Exploration.Search;

public sealed class SearchSettings : ISettings
{
    [Setting("search-candidates", "The most matching labels that a search ranks. The shortest are taken.")]
    public int Candidates { get; set; } = 1000;

    [Setting("description-predicate", "The predicates that give descriptions, best first.")]
    public IReadOnlyList<string> DescriptionPredicates { get; set; } =
    ["schema:description", "rdfs:comment", "dct:description", "skos:definition", "dbo:abstract"];
}
