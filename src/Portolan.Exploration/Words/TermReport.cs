using System.Text.Json;
using Portolan.Graphs;

namespace Portolan.Exploration.Words;

/// <param name="Hits">How many of the nodes that were read hold the term.</param>
internal sealed record TermHits(SearchTerm Term, int Hits, string? Suggestion);

/// <summary>What an answer tells the user about their terms.</summary>
/// <param name="HeldBy">The positions of the terms that a node holds.</param>
internal sealed record TermReport(IReadOnlyList<TermHits> Terms, int NodesRead, Func<int, int[]> HeldBy)
{
    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("nodesRead", NodesRead);
        json.WriteStartArray("terms");
        foreach (var (term, hits, suggestion) in Terms)
        {
            json.WriteStartObject();
            json.WriteString("term", term.Text);
            json.WriteNumber("hits", hits);
            json.WriteString("suggestion", suggestion);
            if (term.Ignored)
            {
                json.WriteBoolean("stopWord", true);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public void WriteNodeMembers(Utf8JsonWriter json, int node)
    {
        if (HeldBy(node) is [_, ..] held)
        {
            json.WriteStartArray("matches");
            foreach (var term in held)
            {
                json.WriteStringValue(Terms[term].Term.Text);
            }

            json.WriteEndArray();
        }
    }

    public IEnumerable<Statement> Description(Term answer)
    {
        foreach (var (index, (term, hits, suggestion)) in Terms.Index())
        {
            var self = Term.Blank($"pt-term-{index + 1}");
            yield return new Statement(answer, Pt.Named("term"), self);
            yield return new Statement(self, Pt.Named("text"), Term.Literal(term.Text));
            yield return new Statement(self, Pt.Named("hits"), Term.Of(hits));
            if (suggestion is not null)
            {
                yield return new Statement(self, Pt.Named("suggestion"), Term.Literal(suggestion));
            }
        }
    }
}
