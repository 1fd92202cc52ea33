using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Paths;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Associations;

internal sealed class AssociationsAnswer : Answer
{
    private readonly List<Association> _associations;
    private readonly string? _statistics;

    public AssociationsAnswer(List<FoundPath> chosen, TermTable terms, Prefixes prefixes, string? statistics)
        : base("Associations", terms)
    {
        _statistics = statistics;
        _associations =
        [
            .. chosen
                .OrderByDescending(path => path.Score)
                .GroupBy(path => (From: path.Nodes[0], To: path.Nodes[^1]))
                .Select(pair => new Association(
                    pair.Key.From,
                    pair.Key.To,
                    ExpressionPrinter.Print(Factor([.. pair]), prefixes),
                    [.. pair]
                ))
                .OrderByDescending(association => association.Score),
        ];
        Nodes = terms.Sort(chosen.SelectMany(path => path.Nodes));
        Edges = SortEdges(chosen.SelectMany(path => path.Steps).SelectMany(step => step), terms);
    }

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteObjects("associations", _associations, association =>
        {
            json.WriteString("from", Terms[association.From].Id);
            json.WriteString("to", Terms[association.To].Id);
            json.WriteString("expression", association.Expression);
            json.WriteNumber("score", association.Score);
            json.WriteObjects("paths", association.Paths, path => path.WriteMembers(json, this));
        });
        json.WriteIfAny("statistics", _statistics);
    }

    protected internal override IEnumerable<Statement> Details() =>
        _associations.SelectMany(
            IEnumerable<Statement> (association, index) =>
            {
                var self = Term.Blank($"pt-association{index + 1}");
                var paths = association
                    .Paths.Select((_, i) => Term.Blank($"{self.Value}-path{i + 1}"))
                    .ToList();
                return
                [
                    new(self, Rdf.Type, Pt.Named("Association")),
                    new(self, Pt.Named("rank"), Term.Of(index + 1)),
                    new(self, Pt.Named("from"), Terms[association.From]),
                    new(self, Pt.Named("to"), Terms[association.To]),
                    new(self, Pt.Named("expression"), Term.Literal(association.Expression)),
                    new(self, Pt.Named("score"), Term.Of(association.Score)),
                    .. paths.Select(path => new Statement(self, Pt.Named("path"), path)),
                    .. association.Paths.SelectMany((path, i) => path.Describe(paths[i], i + 1, Terms)),
                ];
            }
        );

    protected internal override IEnumerable<Statement> Description(Term answer) =>
        _statistics is null ? [] : [new(answer, Pt.Named("statistics"), Term.Literal(_statistics))];

    /// <summary>The path expression of Definition 2.</summary>
    private PathExpression Factor(FoundPath[] paths)
    {
        var routes = Array.ConvertAll(paths, path =>
            path.Steps.Zip(path.Nodes, (step, from) =>
                    PathFactoring.StepOf(
                        Terms[step[0].Predicate].Value,
                        step[0].Subject == from ? Direction.Out : Direction.In
                    )
                )
                .ToArray()
        );
        var steps = routes.SelectMany(route => route).Distinct().ToList();
        return new PathFactoring(steps).Of([
            .. routes.Select(route => Array.ConvertAll(route, steps.IndexOf)).Distinct(RowComparer.Instance),
        ]);
    }

    private sealed record Association(int From, int To, string Expression, FoundPath[] Paths)
    {
        public double Score => Paths.Sum(path => path.Score);
    }
}
