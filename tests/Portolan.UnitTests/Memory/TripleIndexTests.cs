using Portolan.Graphs;

namespace Portolan.UnitTests.Memory;

public sealed class TripleIndexTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(100_000)]
    public void A_pattern_matches_what_a_scan_finds(int spread)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            Triple[] triples = [.. Enumerable.Range(0, seed).Select(_ => new Triple(Id(9), Id(3), Id(9)))];
            var index = new TripleIndex(triples);
            for (var round = 0; round < 50; round++)
            {
                var (subject, predicate, target) = (IdOrAny(), IdOrAny(), IdOrAny());

                var scanned = triples
                    .Distinct()
                    .Where(triple =>
                        Fits(subject, triple.Subject)
                        && Fits(predicate, triple.Predicate)
                        && Fits(target, triple.Target)
                    );

                Assert.Equal(
                    scanned.Select(triple => $"{triple}").Order(),
                    Found(subject, predicate, target).Order()
                );
            }

            int Id(int count) => random.Next(count) * spread;

            int IdOrAny() => random.Next(2) == 0 ? IGraphSource.Unbound : Id(12);

            IEnumerable<string> Found(int subject, int predicate, int target) =>
                index.Match(subject, predicate, target).Select(triple => $"{triple}");
        }

        static bool Fits(int wanted, int id) => wanted == IGraphSource.Unbound || wanted == id;
    }
}
