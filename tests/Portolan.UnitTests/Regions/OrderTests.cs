using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.UnitTests.Regions;

public sealed class OrderTests
{
    [Theory]
    [InlineData("ab")]
    [InlineData("\0a")]
    [InlineData("a/\uffff\ud83d\u00fc")]
    public void Nodes_and_edges_come_in_the_ordinal_order_of_their_ids(string letters)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (random, terms) = (new Random(seed), new TermTable());
            int[] ids =
            [
                .. Enumerable.Range(0, 1 + (3 * seed)).Select(_ => terms.Intern(RandomTerm(random, letters))),
            ];
            Triple[] edges =
            [
                .. Enumerable.Range(0, 5 * seed).Select(_ => new Triple(Any(20), Any(4), Any(ids.Length))),
            ];

            Assert.Equal(ids.Distinct().OrderBy(id => terms[id].Id, StringComparer.Ordinal), terms.Sort(ids));
            Assert.Equal(
                edges
                    .Distinct()
                    .OrderBy(edge => terms[edge.Subject].Id, StringComparer.Ordinal)
                    .ThenBy(edge => terms[edge.Predicate].Id, StringComparer.Ordinal)
                    .ThenBy(edge => terms[edge.Target].Id, StringComparer.Ordinal),
                Answer.SortEdges(edges, terms)
            );

            int Any(int first) => ids[random.Next(Math.Min(first, ids.Length))];
        }
    }

    private static Term RandomTerm(Random random, string letters)
    {
        var text = new string(random.GetItems<char>(letters, random.Next(14)));
        return random.Next(5) switch
        {
            0 => Term.Literal(text),
            1 => Term.Iri(text),
            _ => Term.Iri("http://t.example/" + text),
        };
    }
}
