using System.Globalization;

namespace Portolan.UnitTests;

internal static class Mutations
{
    /// <summary>How many times longer than usual to run. A long run sets MUTATION_ROUNDS.</summary>
    public static int Rounds { get; } =
        int.Parse(Environment.GetEnvironmentVariable("MUTATION_ROUNDS") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>Seeded variants of the samples, each with a few pieces cut out, doubled, or put in from another.</summary>
    public static IEnumerable<T[]> Of<T>(IReadOnlyList<T[]> samples, int count, int seed = 1)
    {
        var random = new Random(seed);
        for (var made = 0; made < count; made++)
        {
            var text = samples[random.Next(samples.Count)];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var (donor, at) = (samples[random.Next(samples.Count)], random.Next(text.Length + 1));
                var piece = donor.Skip(random.Next(donor.Length)).Take(random.Next(6));
                text =
                [
                    .. text[..at],
                    .. piece,
                    .. text.Skip(at + (random.Next(20) == 0 ? text.Length : random.Next(4))),
                ];
            }

            yield return text;
        }
    }
}
