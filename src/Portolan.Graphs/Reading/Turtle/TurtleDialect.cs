namespace Portolan.Graphs;

/// <summary>
/// Compares the syntax that a document uses with the one that its name promises. Portolan reads all of the Turtle family
/// as one grammar, but other tools will not, and a stray term that reads as a graph's name may be a mistake.
/// </summary>
internal sealed class TurtleDialect(TurtleLexer lexer, RdfDocument document)
{
    private readonly RdfSyntax? _promised = FileNames.TurtleSyntaxOf(document.Name);
    private readonly HashSet<string> _warned = [];
    private bool _usesTurtle;

    /// <summary>Whether each statement is taken to have a line of its own.</summary>
    public bool IsLineBased => PromisesLines ? !HasPrefixes : _promised is null && !_usesTurtle;

    public bool HasPrefixes { get; set; }

    private bool PromisesLines => _promised is RdfSyntax.NTriples or RdfSyntax.NQuads;

    public void UsesTurtle(string construct)
    {
        _usesTurtle = true;
        if (PromisesLines)
        {
            Warn(construct, "Turtle");
        }
    }

    public void UsesRelativeIri()
    {
        if (PromisesLines)
        {
            Warn("relative IRIs", "Turtle, against the file's own URL");
        }
    }

    public void UsesGraphBlock()
    {
        _usesTurtle = true;
        if (_promised is not (null or RdfSyntax.TriG))
        {
            Warn("graph blocks", "TriG");
        }
    }

    public void UsesFourthTerm()
    {
        if (_promised is not (null or RdfSyntax.NQuads))
        {
            Warn("fourth term", "N-Quads, where it names the graph");
        }
    }

    public void UsesN3()
    {
        _usesTurtle = true;
        if (_promised is not null)
        {
            Warn("'=', 'has' or 'is … of'", "N3");
        }
    }

    private void Warn(string construct, string readAs)
    {
        if (!_warned.Add(construct))
        {
            return;
        }

        var promised = _promised switch
        {
            RdfSyntax.NTriples => "N-Triples",
            RdfSyntax.NQuads => "N-Quads",
            _ => $"{_promised}",
        };
        lexer.Warn($"{promised} has no {construct}. This is read as in {readAs}.");
    }
}
