using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>A failure, and what to try next.</summary>
/// <param name="advice">How to ask this tool for less.</param>
internal sealed class ProblemLayout(Problem problem, string advice) : Layout
{
    private const int ExcerptLength = 30;

    /// <summary>The value of the parameter at fault.</summary>
    public string? Input { get; init; }

    /// <summary>A model cannot count to a position, so it is shown the place.</summary>
    public static string Place(string text, int position) =>
        position >= text.Length
            ? "That is at the end."
            : $"That is at: {Speller.OneLine(text[position..], ExcerptLength)}";

    public override IEnumerable<string> Lines(Speller speller)
    {
        yield return speller.Sentence(problem.Detail);
        if (problem is { Position: { } position, Candidates: null } && Input is not null)
        {
            yield return Place(Input, position);
        }

        if (NextStep() is { } step)
        {
            yield return step;
        }

        foreach (var candidate in problem.Candidates ?? [])
        {
            var node = Members.TermOf(candidate.Id);
            speller.Labels[node] = candidate.Label;
            foreach (var type in candidate.Types)
            {
                speller.Labels[Members.TermOf(type.Id)] = type.Label;
            }

            yield return SearchLayout.Line(
                node,
                candidate.Types.Select(type => Members.TermOf(type.Id)),
                candidate.Description,
                speller
            );
        }
    }

    private string? NextStep() =>
        problem switch
        {
            { Candidates: [_, ..] } => "Call again with the id of one of these:",
            { Candidates: [] } =>
                "search finds nodes by some of their words, and overview lists the classes and predicates.",
            { RetryAfter: { } seconds } => $"Try again in {Speller.Counted(seconds, "second")}.",
            { Kind: "too-large" or "timed-out" } => advice,
            _ => null,
        };
}
