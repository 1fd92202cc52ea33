using System.Diagnostics;
using System.Text.Json;
using Lucene.Net.Store;
using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Index;
using Portolan.Sources.Catalog.Reading;
using Directory = System.IO.Directory;
using IndexDirectory = Lucene.Net.Store.Directory;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>One build: the statistics, and then the labels. On disk it goes on where an interrupted one stopped.</summary>
internal sealed class CatalogBuild(
    IStoreReader reader,
    ILabelRules rules,
    BuildProgress progress,
    CancellationToken cancellation
)
{
    private const double ShareOfStatistics = 0.5;
    private const double MostProgressLost = 0.05;
    private static readonly TimeSpan MostTimeLost = TimeSpan.FromSeconds(10);

    private StoreStatistics? _statistics;

    /// <param name="stamp">That of a build that starts now.</param>
    /// <param name="mayResume">Whether the work of an interrupted build with this stamp is still good.</param>
    /// <exception cref="IOException">The disk failed. The next build starts afresh.</exception>
    public async Task<StoredCatalog> OnDiskAsync(
        CatalogFolder folder,
        CatalogStamp stamp,
        Func<CatalogStamp, bool> mayResume
    )
    {
        var stampFile = Path.Combine(folder.Building, "started.json.gz");
        var journalFile = Path.Combine(folder.Building, "replies.log");
        var manifestFile = StoredCatalog.ManifestIn(folder.Building);
        if (CheckedFile.Read<CatalogStamp>(stampFile) is { } interrupted && mayResume(interrupted))
        {
            stamp = interrupted;
            _statistics = CheckedFile.Read<CatalogManifest>(manifestFile)?.Statistics;
        }
        else
        {
            CatalogFolder.Delete(folder.Building);
            Directory.CreateDirectory(folder.Building);
            CheckedFile.Write(stampFile, stamp);
        }

        var statistics = await CountAsync(stamp, new QueryJournal(journalFile));
        CheckedFile.Write(manifestFile, new CatalogManifest(stamp, statistics, Labels: null));
        File.Delete(journalFile);

        using var index = StoredCatalog.IndexIn(folder.Building);
        var coverage = await IndexAsync(index, statistics, mostLabels: long.MaxValue);
        CheckedFile.Write(manifestFile, ManifestOf(stamp, statistics, coverage));
        return StoredCatalog.Open(folder.Finish(stamp.AsOf), rules)
            ?? throw new IOException("The catalogue was damaged while it was written.");
    }

    /// <summary>Builds without a disk. Statistics that a failed build on disk had counted are not counted again.</summary>
    public async Task<StoredCatalog> InMemoryAsync(CatalogStamp stamp, long mostLabels)
    {
        var statistics = await CountAsync(stamp, QueryJournal.None);
        var index = new RAMDirectory();
        var coverage = await IndexAsync(index, statistics, mostLabels);
        var manifest = ManifestOf(stamp with { AsOf = statistics.AsOf }, statistics, coverage);
        return new StoredCatalog(manifest, new LabelIndex(index, coverage, rules.Fold), Path: null);
    }

    private static CatalogManifest ManifestOf(
        CatalogStamp stamp,
        StoreStatistics statistics,
        LabelCoverage coverage
    )
    {
        var lacksSomething = statistics.Sampled || !coverage.IsWhole;
        var finished = stamp with { IsBounded = stamp.IsBounded && lacksSomething };
        return new CatalogManifest(finished, statistics, coverage);
    }

    private async Task<StoreStatistics> CountAsync(CatalogStamp stamp, QueryJournal journal)
    {
        if (_statistics is null)
        {
            var counted = await reader.CountAsync(journal, share =>
                progress.Share = share * ShareOfStatistics
            );
            _statistics = counted with { AsOf = stamp.AsOf };
        }

        progress.Share = ShareOfStatistics;
        progress.Counted.TrySetResult(_statistics);
        return _statistics;
    }

    private async Task<LabelCoverage> IndexAsync(
        IndexDirectory index,
        StoreStatistics statistics,
        long mostLabels
    )
    {
        using var writer = new LabelIndexWriter(index, rules);
        var plan = writer.Checkpoint is { } checkpoint
            ? JsonSerializer.Deserialize<LabelPlan>(checkpoint)!
            : await reader.PlanLabelsAsync(statistics);
        var sinceCommit = Stopwatch.StartNew();
        var committed = plan.Progress;
        while (plan.Pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var node in await reader.ReadLabelsAsync(plan, statistics))
            {
                writer.Add(node);
                plan.Labels += node.Labels.Count;
            }

            if (plan.Labels >= mostLabels && plan.Pending.Count > 0)
            {
                plan.SkipTheRest();
            }

            if (plan.Progress - committed >= MostProgressLost || sinceCommit.Elapsed >= MostTimeLost)
            {
                writer.Commit(JsonSerializer.Serialize(plan));
                committed = plan.Progress;
                sinceCommit.Restart();
            }

            progress.Labels = plan.Labels;
            progress.Share = ShareOfStatistics + (plan.Progress * (1 - ShareOfStatistics));
        }

        writer.Commit(JsonSerializer.Serialize(plan));
        return new LabelCoverage(plan.Labels, plan.IsWhole, [.. plan.Paths.Select(path => path.Predicate)]);
    }
}
