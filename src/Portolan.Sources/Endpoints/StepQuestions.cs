using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <summary>A step as SPARQL. Each question's first column is the node that the step starts from.</summary>
/// <param name="byId">Whether that column holds the node's id instead, since an engine may give a literal back respelled.</param>
internal sealed class StepQuestions(Step step, bool byId)
{
    public const string Target = "o";
    public const string Predicate = "p";

    private readonly StepPattern _exact = new(step);
    private readonly StepPattern _loose = new(step) { IsLoose = true };

    private string Origin => byId ? "i" : "s";

    /// <summary>Rows for <see cref="LinkCollector"/>: origin, target and, unless the step has only one, predicate.</summary>
    /// <param name="targets">Text that binds <see cref="Target"/>, to find only the links to some nodes.</param>
    public Question Links(string targets = "") =>
        new(
            _exact.Predicate is null ? [Origin, Target, Predicate] : [Origin, Target],
            Pattern(_exact, targets)
        )
        {
            Subject = "s",
            LoosePattern = Pattern(_loose, targets),
            IsOneStep = targets.Length == 0,
            IdVariable = byId ? Origin : null,
            Literals = _exact.ReachesLiterals ? [Target] : [],
        };

    /// <summary>Rows of origin and number of links.</summary>
    public Question Counts() =>
        Links() with
        {
            Variables = [Origin, "n"],
            Pattern = nodes =>
                $"SELECT ?{Origin} (COUNT(*) AS ?n) WHERE {{ {{ {Links().Select(nodes)} }} }} GROUP BY ?{Origin}",
            LoosePattern = null,
            Literals = [],
        };

    private Func<string, string> Pattern(StepPattern pattern, string targets)
    {
        // The text that binds literals may name the predicate's variable, so it must be bound even where there is only one.
        var predicate =
            byId && pattern.Predicate is { } only
                ? $"VALUES ?{Predicate} {{ {SparqlText.Constant(only)} }} "
                : "";
        return nodes => $"{predicate}{nodes} {pattern.Text("s", Predicate, Target)} {targets}";
    }
}
