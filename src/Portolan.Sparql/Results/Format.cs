using System.Globalization;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>A way to write an answer.</summary>
/// <param name="Names">What <c>format=</c> calls it, the documented name first.</param>
/// <param name="MediaTypes">What <c>Accept</c> calls it, the one to send first.</param>
public sealed record Format(IReadOnlyList<string> Names, IReadOnlyList<string> MediaTypes)
{
    public string Name => Names[0];

    public string ContentType =>
        MediaTypes[0].StartsWith("text/", StringComparison.Ordinal)
            ? $"{MediaTypes[0]}; charset=utf-8"
            : MediaTypes[0];

    /// <summary>The format that a request names, or else the one that it accepts most. Ties go to the earlier offer.</summary>
    /// <exception cref="PortolanException">It asks for none of them.</exception>
    public static Format Choose(IReadOnlyList<Format> offers, string? name, string? accept) =>
        name is null ? MostAccepted(offers, accept) : Named(offers, name);

    /// <summary>
    /// The format with this name or media type. In a query string, the plus of a media type often arrives as a space.
    /// </summary>
    public static Format? Find(IEnumerable<Format> offers, string name)
    {
        var spelling = name.Split(';')[0].Trim().Replace(' ', '+');
        return offers.FirstOrDefault(offer =>
            offer.Names.Concat(offer.MediaTypes).Contains(spelling, StringComparer.OrdinalIgnoreCase)
        );
    }

    private static Format Named(IReadOnlyList<Format> offers, string name)
    {
        if (Find(offers, name) is { } found)
        {
            return found;
        }

        string[] names = [.. offers.Select(offer => offer.Name)];
        var message = $"format: Expected one of {string.Join(", ", names)}, not {TermSyntax.Quote(name)}.";
        throw new PortolanException(Fault.BadRequest, message) { Parameter = "format", Expected = names };
    }

    private static Format MostAccepted(IReadOnlyList<Format> offers, string? accept)
    {
        var header = string.IsNullOrWhiteSpace(accept) ? "*/*" : accept;
        var ranges = header.Split(',').Select(ReadRange).ToList();
        var best = offers.MaxBy(offer => offer.QualityIn(ranges))!;
        if (best.QualityIn(ranges).Value > 0)
        {
            return best;
        }

        string[] types = [.. offers.Select(offer => offer.MediaTypes[0])];
        throw new PortolanException(Fault.NotAcceptable, $"This answer comes as {string.Join(", ", types)}.")
        {
            Expected = types,
        };
    }

    private static (string Type, double Quality) ReadRange(string range)
    {
        var parts = range.ToLowerInvariant().Split(';', StringSplitOptions.TrimEntries);
        var weight = Array.Find(parts, part => part.StartsWith("q=", StringComparison.Ordinal))?[2..];
        return (
            parts[0],
            double.TryParse(weight, CultureInfo.InvariantCulture, out var quality) ? quality : 1
        );
    }

    /// <summary>
    /// The most specific range decides (RFC 9110, 12.5.1), and a named type beats a wildcard of the same quality.
    /// </summary>
    private (double Value, int Specificity) QualityIn(List<(string Type, double Quality)> ranges) =>
        ranges
            .Select(range => (range.Quality, Specificity: SpecificityOf(range.Type)))
            .Where(match => match.Specificity > 0)
            .DefaultIfEmpty()
            .MaxBy(match => match.Specificity);

    /// <summary>How closely a media range names this format, from 0 for not at all.</summary>
    private int SpecificityOf(string range) =>
        range switch
        {
            _ when range == MediaTypes[0] => 4,
            _ when MediaTypes.Contains(range) => 3,
            _ when range == MediaTypes[0].Split('/')[0] + "/*" => 2,
            "*/*" or "*" => 1,
            _ => 0,
        };
}
