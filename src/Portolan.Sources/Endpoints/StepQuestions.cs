using Portolan.Graphs;
using Portolan.Sources.Buckets;

namespace Portolan.Sources.Endpoints;

/// <summary>A step as SPARQL. Each question's first column is the node that the step starts from.</summary>
/// <param name="byId">Whether that column holds the node's id instead, since an engine may give a literal back respelled.</param>
internal sealed class StepQuestions(Step step, bool byId)
{
    public const string Target = "o";

    private readonly StepPattern _exact = new(step);
    private readonly StepPattern _loose = new(step) { IsLoose = true };

    private string Origin => byId ? "i" : "s";

    /// <summary>Rows for <see cref="LinkCollector"/>: origin, target and, unless the step has only one, predicate.</summary>
    /// <param name="targets">Text that binds <see cref="Target"/>, to find only the links to some nodes.</param>
    public Question Links(string targets = "") =>
        new(_exact.Predicate is null ? [Origin, Target, "p"] : [Origin, Target], Pattern(_exact, targets))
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

    private static Func<string, string> Pattern(StepPattern pattern, string targets) =>
        nodes => $"{nodes} {pattern.Text("s", "p", Target)} {targets}";
}
