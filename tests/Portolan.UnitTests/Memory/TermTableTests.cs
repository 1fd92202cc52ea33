using Portolan.Graphs;

namespace Portolan.UnitTests.Memory;

public sealed class TermTableTests
{
    [Fact]
    public void A_table_of_several_pages_gives_the_ids_that_a_dictionary_gives()
    {
        var random = new Random(1);
        var table = new TermTable();
        var plain = new Dictionary<Term, int>();
        for (var round = 0; round < 250_000; round++)
        {
            var text = $"{random.Next(70_000)}";
            var term = random.Next(4) switch
            {
                0 => Term.Iri(text),
                1 => Term.Blank(text),
                2 => Term.Literal(text),
                _ => Term.Literal(text, "en"),
            };
            plain.TryAdd(term, plain.Count);

            Assert.Equal(
                plain[term],
                term.IsIri && round % 2 == 0 ? table.InternIri(text) : table.Intern(term)
            );
        }

        Assert.True(plain.All(pair => table[pair.Value] == pair.Key));
    }
}
