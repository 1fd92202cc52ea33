using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>How one request writes complex classes: its prefixes, its namespace of bare names, and its meaning of <c>in</c>.</summary>
internal sealed class Notation
{
    private const string DefaultPart = "part";

    private readonly ExplorationSettings _settings;

    /// <param name="part">The property from a whole to its parts, or with a leading <c>^</c> from a part to its whole.</param>
    public Notation(ExplorationSettings settings, string? vocabulary, string? part)
    {
        _settings = settings;
        Vocabulary = vocabulary;
        if (part is not null || vocabulary is not null)
        {
            Within = ClosureOf(part ?? DefaultPart);
        }
    }

    public string? Vocabulary { get; }

    /// <summary>The property that <c>in</c> stands for.</summary>
    public ComplexProperty? Within { get; }

    public ClassPrinter Printer => new(_settings.PrintedPrefixes, Vocabulary, Within);

    /// <param name="resolve">Gives the term for a bare name.</param>
    /// <exception cref="PortolanException">The text is not a complex class, or is past a limit.</exception>
    public ComplexClass Read(string text, Func<BareName, Term> resolve) =>
        new ClassParser(text, _settings, RequireWithin, resolve).Read();

    /// <summary>Reads a query without asking the data what its bare names stand for.</summary>
    public ComplexClass ReadAsWritten(string text) => Read(text, name => Term.Iri(Vocabulary + name.Text));

    private ComplexProperty RequireWithin() =>
        Within
        ?? throw PortolanException.BadRequest(
            "\"in\" needs part, or a vocab that has a property called part."
        );

    private ComplexProperty ClosureOf(string part)
    {
        var name = part.TrimStart('^');
        var isBare = Vocabulary is not null && !name.Contains(':', StringComparison.Ordinal);
        var iri = isBare ? Vocabulary + name : _settings.Prefixes.ReadIri(name);
        var orientation = part.StartsWith('^') ? Orientation.Forward : Orientation.Backward;
        return new ComplexProperty(iri, orientation, Optional: true, Transitive: true);
    }
}
