using Portolan.Exploration.Nesting;
using Portolan.Graphs;

namespace Portolan.UnitTests.Nesting;

public sealed class GraphsetTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RDF_survives_the_round_trip_and_Lemma_1_holds(int seed)
    {
        var (triples, graphset) = Generate(new Random(seed));

        Assert.Equal(triples, Graphset.FromRdf(triples).ToRdf().ToHashSet());
        Assert.True(Cover(graphset, graphset.Graphs.Keys).IsEquivalentTo(graphset));
        Assert.All(graphset.Integrate().Values, nested =>
            Assert.True(nested.Flatten().Integrate()[nested.Name].Flatten().IsEquivalentTo(nested.Flatten()))
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_core_covers_everything_and_no_smaller_set_does(int seed)
    {
        var (_, graphset) = Generate(new Random(seed));
        Term[] names = [.. graphset.Graphs.Keys];
        var covers = Enumerable
            .Range(0, 1 << names.Length)
            .Select(bits => names.Where((_, i) => ((bits >> i) & 1) == 1).ToHashSet())
            .Where(subset => Cover(graphset, subset).IsEquivalentTo(graphset))
            .GroupBy(subset => subset.Count)
            .MinBy(size => size.Key)!;

        var core = GraphsetCore.Of(graphset);

        Assert.Contains(covers, core.Members.ToHashSet().SetEquals);
        Assert.Equal((covers.Count() == 1, covers.Key == 1), (core.IsUnique, core.IsSingleSource));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_set_operations_agree_with_containment(int seed)
    {
        var random = new Random(seed);
        var (one, other) = (Generate(random).Graphset, Generate(random).Graphset);

        Assert.True(
            one.Union(other).Contains(other)
                && other.Contains(one.Intersect(other))
                && one.ExceptEdges(other).Contains(one.Except(other))
        );
        Assert.True(one.ExceptEdges(other).Union(one.Intersect(other)).IsEquivalentTo(one));
        Assert.Empty(one.Except(one).Graphs);
    }

    private static Graphset Cover(Graphset graphset, IEnumerable<Term> names) =>
        names.Aggregate(new Graphset([]), (all, name) => all.Union(graphset.Integrate()[name].Flatten()));

    /// <summary>A graph, and its graphset with some edges left out, so that nesting is not always mutual.</summary>
    private static (HashSet<Statement> Triples, Graphset Graphset) Generate(Random random)
    {
        var triples = Enumerable
            .Range(0, 9)
            .Select(i => new Statement(Node(), Term.Iri($"urn:x:p{i % 2}"), i % 5 == 0 ? Term.Of(i) : Node()))
            .ToHashSet();
        return (
            triples,
            new Graphset(
                Graphset
                    .FromRdf(triples)
                    .Graphs.Select(graph => (graph.Key, graph.Value.Where(_ => random.Next(2) == 0)))
            )
        );

        Term Node() => Term.Iri($"urn:x:{random.Next(7)}");
    }
}
