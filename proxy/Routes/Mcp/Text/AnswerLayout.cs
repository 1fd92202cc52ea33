using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>The answer of an operation: what it says of itself, and then what it found.</summary>
internal abstract class AnswerLayout(Answer answer) : Layout
{
    protected Answer Answer { get; } = answer;

    /// <summary>What the operation adds to its JSON.</summary>
    protected JsonElement Json { get; } = Members.Of(answer.WriteMembers);

    public static AnswerLayout Of(Answer answer, string narrowing)
    {
        AnswerLayout layout = answer.Type switch
        {
            "Associations" or "Paths" => new PathsLayout(answer),
            "Facets" => new FacetsLayout(answer),
            "Neighbours" => new NeighboursLayout(answer),
            "Nested" => new NestedLayout(answer),
            "Overview" => new OverviewLayout(answer),
            "Search" => new SearchLayout(answer),
            _ => new GraphLayout(answer),
        };
        layout.Narrowing = narrowing;
        return layout;
    }

    public sealed override IEnumerable<string> Lines(Speller speller) =>
        Remarks(speller).Concat(Findings(speller));

    public override void AddLabelsTo(Dictionary<Term, string> labels)
    {
        foreach (var (term, label) in Answer.Labels)
        {
            labels[Answer.Terms[term]] = label.Value;
        }
    }

    /// <summary>An edge that is read from left to right, and points as the triple does.</summary>
    protected static string Arrow(string predicates, Direction direction) =>
        direction == Direction.Out ? $"-[{predicates}]->" : $"<-[{predicates}]-";

    /// <summary>The arrow of a property that has a <c>predicate</c> and a <c>direction</c>.</summary>
    protected static string Arrow(JsonElement property, Speller speller) =>
        Arrow(
            speller.Predicate(property.TermAt("predicate")),
            property.TextAt("direction") == "+" ? Direction.Out : Direction.In
        );

    protected abstract IEnumerable<string> Findings(Speller speller);

    protected JsonElement MembersOf(int node) => Members.Of(json => Answer.WriteNodeMembers(json, node));

    private IEnumerable<string> Remarks(Speller speller)
    {
        if (Answer.Budget?.Reason is { } reason)
        {
            yield return $"INCOMPLETE: {speller.Sentence(reason)}";
        }

        if (Answer.Sampled)
        {
            yield return "This rests on a sample of the data, so counts are estimates and items may be missing.";
        }

        if (Answer.Arguments?.Resolved is [_, ..] names)
        {
            yield return string.Join(
                ' ',
                names.Select(name => $"{TermSyntax.Quote(name.Name)} is {speller.Id(name.Term)}.").Distinct()
            );
        }

        if (Answer.Note is { } note)
        {
            yield return $"Note: {speller.Sentence(note)}";
        }
    }
}
