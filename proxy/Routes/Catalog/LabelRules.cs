using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Search;
using Portolan.Graphs;
using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Routes.Catalog;

/// <summary>Gives the catalogue the search's own idea of a label.</summary>
internal sealed class LabelRules(IGraphSource source, ExplorationSettings settings) : ILabelRules
{
    public string Key { get; } = string.Join(' ', LabelScheme.Configured(settings).All);

    public async Task<IReadOnlyList<LabelPath>> FindPathsAsync(Visit visit, IReadOnlyList<string> predicates)
    {
        var scheme = await LabelScheme.OfAsync(new GraphView(source, visit), settings, predicates);
        return
        [
            .. scheme.All.Select(predicate => new LabelPath(
                predicate,
                LabelScheme.IsReified(predicate) ? LabelScheme.LiteralForm : null
            )),
        ];
    }

    public string Fold(string text) => SearchText.Plain(text);

    public IEnumerable<Term> LocalNames(Term iri) =>
        Exploration.Labels.LocalNames.IsBuiltIn(iri)
            ? []
            : Exploration.Labels.LocalNames.AsLabels(iri).Select(name => name.Label);
}
