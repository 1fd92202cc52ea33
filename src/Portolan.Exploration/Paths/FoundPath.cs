using System.Globalization;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <param name="Steps">For each step, its parallel triples.</param>
internal sealed record FoundPath(int[] Nodes, double Score, Triple[][] Steps)
{
    public int Length => Steps.Length;

    /// <summary>The weight of each step. Null unless the cheapest paths were asked for.</summary>
    public decimal[]? Weights { get; init; }

    public decimal? Cost => Weights?.Sum();

    public void WriteMembers(Utf8JsonWriter json, Answer answer)
    {
        json.WriteIds("nodes", Nodes, answer.Terms);
        json.WriteNumber("length", Length);
        json.WriteNumber("score", Score);
        if (Weights is not null)
        {
            json.WritePropertyName("cost");
            json.WriteRawValue(Spell(Weights.Sum()));
            json.WriteStartArray("weights");
            Array.ForEach(Weights, weight => json.WriteRawValue(Spell(weight)));
            json.WriteEndArray();
        }

        json.WriteStartArray("steps");
        foreach (var step in Steps)
        {
            json.WriteStartArray();
            foreach (var edge in step)
            {
                json.WriteEdge(answer, edge);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    public IEnumerable<Statement> Describe(Term self, int rank, TermTable terms)
    {
        yield return new Statement(self, Rdf.Type, Pt.Named("Path"));
        yield return new Statement(self, Pt.Named("rank"), Term.Of(rank));
        yield return new Statement(self, Pt.Named("score"), Term.Of(Score));
        yield return new Statement(self, Pt.Named("length"), Term.Of(Length));
        if (Cost is { } cost)
        {
            yield return new Statement(self, Pt.Named("cost"), TermOf(cost));
        }

        var steps = Steps.Select((_, position) => Term.Blank($"{self.Value}-{position + 1}")).ToList();
        foreach (var step in steps)
        {
            yield return new Statement(self, Pt.Named("step"), step);
        }

        foreach (var statement in steps.SelectMany((step, position) => DescribeStep(step, position, terms)))
        {
            yield return statement;
        }
    }

    /// <summary>Without the zeros that a decimal keeps at its end, so that every engine's spelling of a weight gives the same.</summary>
    private static string Spell(decimal number) =>
        number.ToString("0.############################", CultureInfo.InvariantCulture);

    private static Term TermOf(decimal number) =>
        Term.Literal(Spell(number), datatype: Xsd.Namespace + "decimal");

    private IEnumerable<Statement> DescribeStep(Term step, int position, TermTable terms)
    {
        yield return new Statement(step, Pt.Named("index"), Term.Of(position + 1));
        yield return new Statement(step, Pt.Named("from"), terms[Nodes[position]]);
        yield return new Statement(step, Pt.Named("to"), terms[Nodes[position + 1]]);
        foreach (var predicate in Steps[position].Select(edge => edge.Predicate).Distinct())
        {
            yield return new Statement(step, Pt.Named("predicate"), terms[predicate]);
        }

        if (Weights is not null)
        {
            yield return new Statement(step, Pt.Named("weight"), TermOf(Weights[position]));
        }
    }
}
