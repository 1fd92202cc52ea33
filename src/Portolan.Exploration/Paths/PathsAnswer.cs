using System.Numerics;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <param name="Steps">For each step, its parallel triples.</param>
internal sealed record FoundPath(int[] Nodes, double Score, Triple[][] Steps)
{
    public int Length => Steps.Length;

    public void WriteMembers(Utf8JsonWriter json, Answer answer)
    {
        json.WriteIds("nodes", Nodes, answer.Terms);
        json.WriteNumber("length", Length);
        json.WriteNumber("score", Score);
        json.WriteStartArray("steps");
        foreach (var step in Steps)
        {
            json.WriteStartArray();
            Array.ForEach(step, edge => json.WriteEdge(answer, edge));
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
        var steps = Steps.Select((_, i) => Term.Blank($"{self.Value}-{i + 1}")).ToList();
        foreach (var step in steps)
        {
            yield return new Statement(self, Pt.Named("step"), step);
        }

        foreach (var (i, step) in steps.Index())
        {
            yield return new Statement(step, Pt.Named("index"), Term.Of(i + 1));
            yield return new Statement(step, Pt.Named("from"), terms[Nodes[i]]);
            yield return new Statement(step, Pt.Named("to"), terms[Nodes[i + 1]]);
            foreach (var predicate in Steps[i].Select(edge => edge.Predicate).Distinct())
            {
                yield return new Statement(step, Pt.Named("predicate"), terms[predicate]);
            }
        }
    }
}

internal sealed class PathsAnswer : Answer
{
    private readonly FoundPath[] _paths;

    public PathsAnswer(FoundPath[] paths, PathRequest request, TermTable terms)
        : base("Paths", terms)
    {
        _paths = paths;
        Nodes = terms.Sort(paths.SelectMany(path => path.Nodes));
        Edges = SortEdges(paths.SelectMany(path => path.Steps).SelectMany(step => step), terms);
        Seeds = new HashSet<int> { request.From };
        Results = new HashSet<int> { request.To };
    }

    public BigInteger? Total { get; init; }

    public TermReport? Report { get; init; }

    public string? Statistics { get; init; }

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteObjects("paths", _paths, path => path.WriteMembers(json, this));
        if (Total is { } total)
        {
            json.WritePropertyName("total");
            json.WriteRawValue($"{total}");
        }

        json.WriteIfAny("statistics", Statistics);
        Report?.WriteMembers(json);
    }

    public override void WriteNodeMembers(Utf8JsonWriter json, int node) =>
        Report?.WriteNodeMembers(json, node);

    protected internal override IEnumerable<Statement> Details() =>
        _paths.SelectMany((path, i) => path.Describe(Term.Blank($"pt-path{i + 1}"), i + 1, Terms));

    protected internal override IEnumerable<Statement> Description(Term answer)
    {
        if (Total is { } total)
        {
            yield return new Statement(
                answer,
                Pt.Named("total"),
                Term.Literal($"{total}", datatype: Xsd.WholeNumber)
            );
        }

        if (Statistics is not null)
        {
            yield return new Statement(answer, Pt.Named("statistics"), Term.Literal(Statistics));
        }

        foreach (var statement in Report?.Description(answer) ?? [])
        {
            yield return statement;
        }
    }
}
