using System.Globalization;
using Portolan.Graphs;

namespace Portolan.Sources.Files;

/// <summary>What a load found besides triples. However bad the files are, it keeps a bounded number of remarks.</summary>
/// <param name="mostListed">How many skipped places, and how many warnings, are named.</param>
internal sealed class LoadReport(int mostListed) : IReadListener
{
    private const int MostOfOneWarning = 3;
    private const int MostFilesNamed = 5;
    private const int MostPrefixes = 1_000;

    private readonly List<string> _skipped = [];
    private readonly List<Remark> _warnings = [];
    private readonly Dictionary<(string Document, string Message), int> _repeats = [];
    private readonly List<string> _passedOver = [];
    private readonly Dictionary<string, string> _prefixes = [];
    private long _skippedPlaces;
    private long _warningCount;
    private long _passedOverCount;

    public long SkippedLineCount { get; private set; }

    /// <summary>The prefixes that the files declare. Of two with one name, the first counts.</summary>
    public IReadOnlyDictionary<string, string> Prefixes => _prefixes;

    public void Warned(Remark remark)
    {
        _warningCount++;
        if (_warnings.Count == mostListed)
        {
            return;
        }

        var kind = (remark.Document, remark.Message);
        _repeats[kind] = _repeats.GetValueOrDefault(kind) + 1;
        if (_repeats[kind] <= MostOfOneWarning)
        {
            _warnings.Add(remark);
        }
    }

    public void SkippedLines(Remark fault, int firstLine, int lineCount)
    {
        SkippedLineCount += lineCount;
        if (++_skippedPlaces <= mostListed)
        {
            var lines =
                lineCount == 1 ? $"line {firstLine}" : $"lines {firstLine} to {firstLine + lineCount - 1}";
            _skipped.Add($"Skipped {fault.Document}, {lines}: {fault.Message}");
        }
    }

    public void PassedOver(string file)
    {
        if (++_passedOverCount <= MostFilesNamed)
        {
            _passedOver.Add(file);
        }
    }

    public void DeclaredPrefix(string prefix, string iri)
    {
        if (_prefixes.Count < MostPrefixes)
        {
            _prefixes.TryAdd(prefix, iri);
        }
    }

    /// <summary>The sentences to show the operator.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var warning in _warnings)
        {
            yield return warning.ToString();
        }

        if (_warningCount > _warnings.Count)
        {
            yield return $"{Counted(_warningCount - _warnings.Count, "more warning")} not listed.";
        }

        foreach (var place in _skipped)
        {
            yield return place;
        }

        if (SkippedLineCount > 0)
        {
            var cut =
                _skippedPlaces > mostListed
                    ? $" The first {mostListed} places are listed (--max-load-warnings)."
                    : "";
            yield return $"Skipped {Counted(SkippedLineCount, "bad line")} in all.{cut}";
        }

        if (_passedOverCount > 0)
        {
            var others = _passedOverCount > MostFilesNamed ? " and others" : "";
            yield return $"Left out {Counted(_passedOverCount, "file")} as not RDF: {string.Join(", ", _passedOver)}{others}.";
        }
    }

    private static string Counted(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
