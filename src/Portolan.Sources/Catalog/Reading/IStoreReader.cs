using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Index;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Reads what the catalogue keeps from one store, as one identity and dataset see it.</summary>
internal interface IStoreReader
{
    /// <summary>A text that most changes of the store alter, and that is cheap to get.</summary>
    /// <param name="known">The text that the catalogue was built with, if this is a check.</param>
    Task<string> FingerprintAsync(string? known = null);

    /// <param name="journal">The replies of an interrupted count, which takes the new ones too.</param>
    /// <param name="report">Receives the share of the work that is done.</param>
    Task<StoreStatistics> CountAsync(QueryJournal journal, Action<double> report);

    Task<LabelPlan> PlanLabelsAsync(StoreStatistics statistics);

    /// <summary>Reads the plan's next slice, and moves the plan past it.</summary>
    Task<IReadOnlyCollection<NamedNode>> ReadLabelsAsync(LabelPlan plan, StoreStatistics statistics);
}
