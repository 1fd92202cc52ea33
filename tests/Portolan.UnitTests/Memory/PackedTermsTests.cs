using Portolan.Graphs;
using Portolan.Sources.Mirrors;

namespace Portolan.UnitTests.Memory;

public sealed class PackedTermsTests
{
    [Fact]
    public void Packed_terms_behave_as_a_dictionary()
    {
        var random = new Random(3);
        var packed = new PackedTerms();
        var plain = new Dictionary<Term, int>();
        for (var round = 0; round < 20_000; round++)
        {
            var term = RandomTerm(random);
            Assert.Equal(plain.GetValueOrDefault(term, PackedTerms.Absent), packed.Find(term));
            plain.TryAdd(term, plain.Count);
            Assert.Equal(plain[term], packed.Intern(term));
        }

        Assert.All(plain, entry => Assert.Equal(entry.Key, packed[entry.Value]));
    }

    private static Term RandomTerm(Random random)
    {
        string[] endings = ["", "é", "東京/", "#", "😀"];
        var length = random.Next(500) == 0 ? 70_000 : random.Next(3);
        var text =
            $"http://t.example/{random.Next(30)}/{random.Next(40)}{endings[random.Next(endings.Length)]}{new string('x', length)}";
        return random.Next(6) switch
        {
            0 => Term.Blank($"b{random.Next(100)}"),
            1 => Term.Literal(text),
            2 => Term.Literal(text, "en-GB"),
            3 => Term.Literal(text, datatype: "urn:type"),
            _ => Term.Iri(text),
        };
    }
}
