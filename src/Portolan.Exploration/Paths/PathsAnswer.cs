using System.Numerics;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

internal sealed class PathsAnswer : Answer, ILongAnswer
{
    private readonly FoundPath[] _paths;

    public PathsAnswer(FoundPath[] paths, PathRequest request, TermTable terms)
        : base("Paths", terms)
    {
        _paths = paths;
        var sharedSteps = paths.SelectMany(path => path.Steps).Distinct();
        Edges = SortEdges(sharedSteps.SelectMany(step => step), terms);
        Nodes = terms.Sort(Edges.SelectMany(edge => new[] { edge.Subject, edge.Target }));
        Seeds = request.Starts;
        Results = request.KnownEnds ?? paths.Select(path => path.Nodes[^1]).ToHashSet();
    }

    public BigInteger? Total { get; init; }

    public TermReport? Report { get; init; }

    public string? Statistics { get; init; }

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteObjects("paths", _paths, path => path.WriteMembers(json, this));
        WriteSummary(json);
    }

    public async Task WriteMembersAsync(Utf8JsonWriter json, Func<Task> flushIfFull)
    {
        json.WriteStartArray("paths");
        foreach (var path in _paths)
        {
            json.WriteStartObject();
            path.WriteMembers(json, this);
            json.WriteEndObject();
            await flushIfFull();
        }

        json.WriteEndArray();
        WriteSummary(json);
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

    private void WriteSummary(Utf8JsonWriter json)
    {
        if (Total is { } total)
        {
            json.WritePropertyName("total");
            json.WriteRawValue($"{total}");
        }

        json.WriteIfAny("statistics", Statistics);
        Report?.WriteMembers(json);
    }
}
